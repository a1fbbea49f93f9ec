package dev.weft.flow.internal.concurrent;

import static dev.weft.internal.util.Arguments.notNull;

import dev.weft.CancelledError;
import dev.weft.CoroutineScope;
import dev.weft.Coroutines;
import dev.weft.Job;
import dev.weft.Start;
import dev.weft.ThrowingBiConsumer;
import dev.weft.ThrowingFunction;
import dev.weft.channel.Channel;
import dev.weft.flow.Flow;
import dev.weft.flow.internal.BaseFlow;
import dev.weft.flow.internal.Cell;
import dev.weft.flow.internal.Sink;
import dev.weft.internal.kernel.job.Context;
import dev.weft.internal.kernel.runner.CoroutineRunner;
import dev.weft.internal.kernel.scope.Scopes;
import dev.weft.sync.Semaphore;
import org.jspecify.annotations.Nullable;

/** Operators that start work, often another flow, for each value. */
public final class Flattening {
    public static final int DEFAULT_CONCURRENCY = 16;

    private Flattening() {}

    public static <T extends @Nullable Object, R extends @Nullable Object> Flow<R> flatMapConcat(
            Flow<T> upstream, ThrowingFunction<? super T, ? extends Flow<? extends R>, ?> mapper) {
        return BaseFlow.<R>cold(
                sink -> BaseFlow.<T>run(upstream, value -> BaseFlow.<R>runInner(mapper.apply(value), sink)));
    }

    public static <T extends @Nullable Object, R extends @Nullable Object> Flow<R> flatMapMerge(
            Flow<T> upstream, int concurrency, ThrowingFunction<? super T, ? extends Flow<? extends R>, ?> mapper) {
        if (concurrency == 1) {
            return Flattening.<T, R>flatMapConcat(upstream, mapper);
        }
        return ChannelFlow.<R>producedBy(out -> {
            CoroutineScope scope = Coroutines.currentScope();
            var permits = new Semaphore(concurrency);
            BaseFlow.<T>run(upstream, value -> {
                Flow<? extends R> inner = inner(mapper.apply(value));
                permits.acquire();
                scope.launch(() -> {
                    try {
                        BaseFlow.<R>run(inner, out::send);
                    } catch (CancelledError cancellation) {
                        permits.release(); // it may have been cancelled alone
                        throw cancellation;
                    }
                    permits.release(); // after a failure nothing more is to start
                });
            });
        });
    }

    public static <T extends @Nullable Object, R extends @Nullable Object> Flow<R> transformLatest(
            Flow<T> upstream, ThrowingBiConsumer<? super T, Sink<R>, ?> body) {
        return ChannelFlow.<R>producedBy(out -> {
            CoroutineScope scope = Coroutines.currentScope();
            var running = new Cell<Job>();
            BaseFlow.<T>run(upstream, value -> {
                if (running.isFull()) {
                    running.get().cancelAndJoin();
                }
                CoroutineRunner.checkActive(); // an undispatched start would not
                running.set(scope.launch(Start.UNDISPATCHED, () -> body.accept(value, out::send)));
            });
        });
    }

    public static <T extends @Nullable Object, R extends @Nullable Object> Flow<R> mapConcurrent(
            Flow<T> upstream, int concurrency, ThrowingFunction<? super T, ? extends R, ?> mapper) {
        return BaseFlow.<R>cold(sink -> {
            var permits = new Semaphore(concurrency);
            var results = new Pipe<Mapping<R>>(Context.EMPTY, Channel.unlimited(), out -> {
                CoroutineScope scope = Coroutines.currentScope();
                try {
                    // In a scope of its own, so that a failure stops what the upstream has launched, and no mapping.
                    Scopes.evenIfCancelled(() -> {
                        BaseFlow.<T>run(upstream, value -> {
                            permits.acquire();
                            var result = new Cell<R>();
                            Job job = scope.launch(() -> result.set(mapper.apply(value)));
                            out.trySend(new Mapping<R>(job, result)); // send could throw, and lose the permit
                        });
                        return true;
                    });
                } catch (Exception upstreamFailure) {
                    letChildrenFinish(scope.job());
                    throw upstreamFailure;
                }
            });
            results.use(pipe -> pipe.drainTo(mapping -> {
                mapping.job().join();
                if (mapping.job().isCancelled()) {
                    pipe.abort();
                }
                permits.release();
                sink.accept(mapping.result().take());
            }));
        });
    }

    /** The result is kept apart from its job, which the thread that ran it still holds for a while after its end. */
    private record Mapping<R extends @Nullable Object>(Job job, Cell<R> result) {}

    /** Holds back a failure that would cancel the work on the values before it. */
    private static void letChildrenFinish(Job job) {
        try {
            Coroutines.joinAll(job.children());
        } catch (CancelledError cancellation) {
            // The caller is about to throw its failure, which must not be lost to this.
        }
    }

    private static <F extends Flow<?>> F inner(@Nullable F flow) {
        return notNull(flow, "The inner flow");
    }
}
