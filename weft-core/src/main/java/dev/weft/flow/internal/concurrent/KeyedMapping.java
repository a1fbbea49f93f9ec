package dev.weft.flow.internal.concurrent;

import dev.weft.CancelledError;
import dev.weft.CompletableJob;
import dev.weft.CoroutineScope;
import dev.weft.Coroutines;
import dev.weft.ThrowingFunction;
import dev.weft.channel.Channel;
import dev.weft.channel.SendChannel;
import dev.weft.flow.Flow;
import dev.weft.flow.internal.BaseFlow;
import dev.weft.internal.kernel.job.Context;
import dev.weft.internal.kernel.job.Failures;
import dev.weft.internal.util.RingQueue;
import dev.weft.internal.waits.Producers;
import dev.weft.sync.Semaphore;
import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One collection's mappings, of which a limited number run at once, in all and for each key. A value gets its
 * coroutine when it can run, and a key is forgotten with its last value.
 *
 * @param <T> the values
 * @param <R> the results
 */
public final class KeyedMapping<T extends @Nullable Object, R extends @Nullable Object> {
    private static final int LOOK_AHEAD = 256;

    private final CoroutineScope scope = Coroutines.currentScope();
    private final ThrowingFunction<? super T, ? extends R, ?> mapper;
    private final SendChannel<R> results;
    private final int perKey;

    // The monitor guards all that follows, and the values of each key.
    /** The keys that have a value which waits or runs. */
    private final Map<@Nullable Object, Key<T>> keys = new HashMap<>();

    /** The keys that lack only a turn, longest waiting first. */
    private final ArrayDeque<Key<T>> ready = new ArrayDeque<>();

    private int freeTurns;

    /** Set when the upstream has failed, and completed with the last key. */
    private @Nullable CompletableJob finished;

    private static final class Key<T extends @Nullable Object> {
        final @Nullable Object name;
        final RingQueue<T> waiting = new RingQueue<>();
        int running;

        /** Whether it is ready, or has a value that is launched and has not begun, which the next must not overtake. */
        boolean onItsWay;

        Key(@Nullable Object name) {
            this.name = name;
        }
    }

    private KeyedMapping(
            int concurrency, int perKey, ThrowingFunction<? super T, ? extends R, ?> mapper, SendChannel<R> results) {
        this.freeTurns = concurrency;
        this.perKey = perKey;
        this.mapper = mapper;
        this.results = results;
    }

    public static <T extends @Nullable Object, R extends @Nullable Object> Flow<R> unordered(
            Flow<T> upstream, int concurrency, ThrowingFunction<? super T, ? extends R, ?> mapper) {
        return KeyedMapping.<T, R>flow(upstream, concurrency, 1, concurrency, _ -> new Object(), mapper);
    }

    public static <T extends @Nullable Object, R extends @Nullable Object> Flow<R> byKey(
            Flow<T> upstream,
            int concurrency,
            int perKey,
            ThrowingFunction<? super T, ? extends @Nullable Object, ?> keyOf,
            ThrowingFunction<? super T, ? extends R, ?> mapper) {
        int capacity = (int) Math.min((long) concurrency + LOOK_AHEAD, Integer.MAX_VALUE);
        return KeyedMapping.<T, R>flow(upstream, concurrency, perKey, capacity, keyOf, mapper);
    }

    /** The capacity limits the values between the upstream and the collector, wherever they are. */
    private static <T extends @Nullable Object, R extends @Nullable Object> Flow<R> flow(
            Flow<T> upstream,
            int concurrency,
            int perKey,
            int capacity,
            ThrowingFunction<? super T, ? extends @Nullable Object, ?> keyOf,
            ThrowingFunction<? super T, ? extends R, ?> mapper) {
        return BaseFlow.<R>cold(sink -> {
            var places = new Semaphore(capacity);
            var results = new Pipe<R>(Context.EMPTY, Channel.<R>unlimited(), out -> {
                var mapping = new KeyedMapping<T, R>(concurrency, perKey, mapper, out);
                Throwable failure = Producers.failureOf(() -> BaseFlow.<T>run(upstream, value -> {
                    places.acquire();
                    mapping.add(keyOf.apply(value), value);
                }));
                if (failure != null) {
                    mapping.letFinish();
                    throw Failures.unchecked(failure);
                }
            });
            results.use(pipe -> pipe.drainTo(result -> {
                places.release();
                sink.accept(result);
            }));
        });
    }

    private void add(@Nullable Object key, T value) {
        synchronized (this) {
            Key<T> known = keys.computeIfAbsent(key, Key<T>::new);
            known.waiting.add(value);
            offer(known);
        }
        startNext();
    }

    private void offer(Key<T> key) {
        if (!key.onItsWay && key.running < perKey && !key.waiting.isEmpty()) {
            key.onItsWay = true;
            ready.add(key);
        }
    }

    /** One is enough: each call follows one key that has become ready, or one turn that has come back. */
    private void startNext() {
        Key<T> key;
        T value;
        synchronized (this) {
            if (freeTurns == 0 || ready.isEmpty()) {
                return;
            }
            freeTurns--;
            key = ready.remove();
            key.running++;
            key.onItsWay = perKey > 1;
            value = key.waiting.remove();
        }
        scope.launch(() -> map(key, value));
    }

    /** A mapping that fails keeps its turn and its key, so nothing more starts. */
    private void map(Key<T> key, T value) throws Exception {
        try {
            if (perKey > 1) {
                synchronized (this) {
                    key.onItsWay = false;
                    offer(key);
                }
                startNext();
            }
            results.send(Coroutines.<R, Exception>coroutineScope(() -> mapper.apply(value)));
        } catch (CancelledError cancellation) {
            scope.cancel(); // if it was cancelled alone, its key would wait for ever
            throw cancellation;
        }
        CompletableJob last;
        synchronized (this) {
            freeTurns++;
            if (--key.running == 0 && key.waiting.isEmpty()) {
                keys.remove(key.name);
            }
            offer(key);
            last = keys.isEmpty() ? finished : null;
        }
        if (last != null) {
            last.complete();
        }
        startNext();
    }

    /** Holds back a failure of the upstream, which would cancel the work on the values before it. */
    private void letFinish() {
        var all = CompletableJob.create();
        synchronized (this) {
            if (keys.isEmpty()) {
                return;
            }
            finished = all;
        }
        try {
            all.join();
        } catch (CancelledError cancellation) {
            // The caller is about to throw its failure, which must not be lost to this.
        }
    }
}
