package dev.weft.sync;

import static dev.weft.internal.util.Arguments.atLeast;
import static dev.weft.internal.util.Arguments.nonNegativeNanos;
import static dev.weft.internal.util.Arguments.notNull;

import dev.weft.CompletableDeferred;
import dev.weft.CoroutineScope;
import dev.weft.Coroutines;
import dev.weft.ThrowingFunction;
import dev.weft.annotation.Waits;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Gathers calls for single keys into calls for many. Nothing is cached, and batches may run at the same time. Any thread
 * may use it.
 *
 * {@snippet :
 * Batcher<Long, User> users = Batcher.create(scope, 100, ofMillis(5), ids -> database.usersById(ids));
 * User user = users.get(42L);
 * }
 *
 * <p>A batch is a coroutine of the scope, so it has no caller's deadline, user or trace. Its failure goes to its own
 * callers and never fails the scope. If they have all left, it goes to the scope's exception handler.
 *
 * @param <K> the keys, compared with {@code equals}
 * @param <V> the values
 */
public final class Batcher<K, V extends @Nullable Object> {
    private final CoroutineScope scope;
    private final int maxSize;
    private final Duration maxWait;
    private final ThrowingFunction<? super Set<K>, ? extends Map<K, V>, ?> load;

    /** Guards {@link #open}, and the callers of every batch. */
    private final Object lock = new Object();

    private @Nullable Batch<K, V> open;

    private static final class Batch<K, V extends @Nullable Object> {
        final SharedLoad<Map<K, V>> load = new SharedLoad<>();
        final CompletableDeferred<Boolean> full = CompletableDeferred.create();

        /** How many wait for each key, oldest key first. */
        final Map<K, Integer> callers = new LinkedHashMap<>();
    }

    private Batcher(
            CoroutineScope scope,
            int maxSize,
            Duration maxWait,
            ThrowingFunction<? super Set<K>, ? extends Map<K, V>, ?> load) {
        this.scope = notNull(scope, "scope");
        this.maxSize = atLeast(1, maxSize, "maxSize");
        this.maxWait = Duration.ofNanos(nonNegativeNanos(maxWait, "maxWait"));
        this.load = notNull(load, "load");
    }

    /**
     * Makes one whose batches run in this scope. A batch is loaded when it has {@code maxSize} distinct keys, or
     * {@code maxWait} after its first. The function gets the keys in the order in which they came.
     *
     * @throws IllegalArgumentException if {@code maxSize} is less than 1, or {@code maxWait} is negative
     */
    public static <K, V extends @Nullable Object> Batcher<K, V> create(
            CoroutineScope scope,
            int maxSize,
            Duration maxWait,
            ThrowingFunction<? super Set<K>, ? extends Map<K, V>, ?> load) {
        return new Batcher<K, V>(scope, maxSize, maxWait, load);
    }

    /**
     * Adds the key to the next batch, and waits for its value. It throws the batch's failure as
     * {@link dev.weft.Deferred#await} does.
     *
     * <p>A cancelled caller only leaves. A key whose callers have all left is taken out of a batch that is still
     * waiting, and a batch whose callers have all left is cancelled.
     *
     * @throws NoSuchElementException if the function's map lacks the key
     * @throws java.util.concurrent.CancellationException if the scope has ended
     */
    @Waits
    @SuppressWarnings("NullAway") // the value is null only if V allows that
    public V get(K key) {
        notNull(key, "key");
        Coroutines.ensureActive();
        Batch<K, V> batch;
        boolean first;
        boolean fills;
        synchronized (lock) {
            first = open == null;
            batch = open == null ? new Batch<K, V>() : open;
            batch.callers.merge(key, 1, Integer::sum);
            fills = batch.callers.size() == maxSize;
            open = fills ? null : batch;
        }
        try {
            if (fills) {
                batch.full.complete(true);
            }
            if (first) {
                batch.load.start(scope, () -> gatherAndLoad(batch), () -> close(batch));
            }
            Map<K, V> values = batch.load.await();
            if (!values.containsKey(key)) {
                throw new NoSuchElementException("The batch has no value for the key " + key
                        + ". Have the function map every key, to null or an Optional if it may be absent");
            }
            return values.get(key);
        } finally {
            leave(batch, key);
        }
    }

    private Map<K, V> gatherAndLoad(Batch<K, V> batch) throws Exception {
        Coroutines.withTimeoutOrNull(maxWait, batch.full::await);
        List<K> keys;
        synchronized (lock) {
            close(batch);
            keys = List.copyOf(batch.callers.keySet());
        }
        Map<K, V> values = HashMap.newHashMap(keys.size());
        if (!keys.isEmpty()) {
            // Many threads are going to read the values, which the function's own map may not allow.
            Map<K, V> loaded = notNull(load.apply(new LinkedHashSet<>(keys)), "The map of a batch");
            keys.stream().filter(loaded::containsKey).forEach(key -> values.put(key, loaded.get(key)));
        }
        return values;
    }

    private void leave(Batch<K, V> batch, K key) {
        synchronized (lock) {
            batch.callers.computeIfPresent(key, (_, count) -> count == 1 ? null : count - 1);
            if (!batch.callers.isEmpty()) {
                return;
            }
            close(batch);
        }
        batch.load.abandon();
    }

    @SuppressWarnings("ReferenceEquality")
    private void close(Batch<K, V> batch) {
        synchronized (lock) {
            if (open == batch) {
                open = null;
            }
        }
    }
}
