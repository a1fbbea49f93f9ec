package dev.weft.flow.internal.concurrent;

import dev.weft.CancelledError;
import dev.weft.Coroutines;
import dev.weft.Job;
import dev.weft.Start;
import dev.weft.Task;
import dev.weft.ThrowingBiFunction;
import dev.weft.ThrowingFunction;
import dev.weft.channel.Channel;
import dev.weft.channel.ChannelResult;
import dev.weft.channel.ReceiveChannel;
import dev.weft.channel.SendChannel;
import dev.weft.flow.Flow;
import dev.weft.flow.internal.BaseFlow;
import dev.weft.internal.kernel.job.Context;
import dev.weft.internal.kernel.job.Failures;
import dev.weft.internal.kernel.job.JobNode;
import dev.weft.internal.kernel.runner.CoroutineRunner;
import dev.weft.internal.kernel.scope.Scopes;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** Operators that make one flow of several that run side by side. */
public final class Combining {
    private Combining() {}

    public static <T extends @Nullable Object> Flow<T> merge(List<Flow<? extends T>> flows) {
        return ChannelFlow.<T>producedBy(out -> {
            for (Flow<? extends T> flow : flows) {
                Coroutines.launch(Start.ATOMIC, () -> BaseFlow.<T>run(flow, out::send));
            }
        });
    }

    public static <A extends @Nullable Object, B extends @Nullable Object, R extends @Nullable Object> Flow<R> zip(
            Flow<A> left, Flow<B> right, ThrowingBiFunction<? super A, ? super B, ? extends R, ?> zipper) {
        return BaseFlow.<R>cold(sink -> Pipe.<B>of(right, Channel.<B>rendezvous())
                .use(pipe -> {
                    var end = new EndOfRight(pipe);
                    end.cutsShort(() -> BaseFlow.<A>runWhile(left, first -> {
                        if (!end.beginPair()) {
                            return false;
                        }
                        try {
                            if (!(pipe.channel.receiveCatching() instanceof ChannelResult.Value<B> second)) {
                                pipe.finish();
                                return false;
                            }
                            CoroutineRunner.checkActive();
                            sink.accept(zipper.apply(first, second.value()));
                        } catch (CancelledError cancellation) {
                            end.dropPair();
                            throw cancellation;
                        }
                        end.endPair();
                        return true;
                    }));
                }));
    }

    /** Stops the left flow of a zip as soon as the right one has ended, but never in the middle of a pair. */
    private static final class EndOfRight {
        private final Pipe<?> right;

        /** Taken by the collector for each pair, and for good by the end. */
        private final AtomicBoolean taken = new AtomicBoolean();

        private volatile boolean cancelledLeft;
        private Runnable cancelLeft = () -> {};

        EndOfRight(Pipe<?> right) {
            this.right = right;
        }

        void cutsShort(Task<?, ?> left) throws Exception {
            try {
                Scopes.transparent(() -> {
                    Job scope =
                            Objects.requireNonNull(CoroutineRunner.current()).scope();
                    cancelLeft = () -> {
                        if (taken.compareAndSet(false, true)) {
                            cancelledLeft = true;
                            scope.cancel();
                        }
                    };
                    right.producer.invokeOnCompletion(_ -> cancelLeft.run());
                    return left.call();
                });
            } catch (CancellationException cancelled) {
                if (!cancelledLeft) {
                    throw cancelled;
                }
            } catch (Exception ofLeft) {
                if (cancelledLeft) {
                    finishBefore(ofLeft);
                }
                throw ofLeft;
            }
            CoroutineRunner.ensureNotDoomed();
            if (cancelledLeft) {
                right.finish();
            }
        }

        /** If a failure of the right flow stopped the left one, that failure comes first. */
        private void finishBefore(Exception ofLeft) {
            try {
                right.close();
            } catch (RuntimeException | Error ofRight) {
                Failures.keepUnder(Failures.original(ofRight), Failures.original(ofLeft));
                throw ofRight;
            }
        }

        boolean beginPair() {
            return taken.compareAndSet(false, true);
        }

        /** The left flow may go on if a timeout of its own cancelled the pair, but not if the collector has had enough. */
        void dropPair() {
            if (!CoroutineRunner.isCallerActive()) {
                taken.set(false);
                if (right.producer.isCompleted()) {
                    cancelLeft.run();
                }
            }
        }

        void endPair() {
            taken.set(false);
            if (right.producer.isCompleted()) {
                right.finish();
                cancelLeft.run();
            }
        }
    }

    private record Update<T extends @Nullable Object>(int source, T value) {}

    public static <T extends @Nullable Object, R extends @Nullable Object> Flow<R> combine(
            List<Flow<? extends T>> flows, ThrowingFunction<? super List<T>, ? extends R, ?> combiner) {
        return BaseFlow.<R>cold(sink -> new Pipe<Update<T>>(
                        Context.EMPTY, Channel.buffered(flows.size()), out -> Combining.<T>report(flows, out))
                .use(pipe -> {
                    var latest = new Latest<T>(flows.size());
                    pipe.drainTo(first -> {
                        latest.absorb(first, pipe.channel);
                        if (latest.isComplete()) {
                            sink.accept(combiner.apply(latest.snapshot()));
                        }
                    });
                }));
    }

    private static <T extends @Nullable Object> void report(List<Flow<? extends T>> flows, SendChannel<Update<T>> out) {
        JobNode scope = CoroutineRunner.requireScope("combine");
        for (int i = 0; i < flows.size(); i++) {
            int source = i;

            Coroutines.launch(
                            Start.ATOMIC,
                            () -> BaseFlow.<T>run(flows.get(source), value -> {
                                out.send(new Update<T>(source, value));
                                CoroutineRunner
                                        .yieldSharedTurn(); // or a source that never waits would end before the next
                                // began
                            }))
                    .invokeOnCompletion(cause -> {
                        if (cause != null) {
                            scope.cancel("one of the combined flows was cancelled");
                        }
                    });
        }
    }

    /** The latest value of each source. */
    private static final class Latest<T extends @Nullable Object> {
        private final List<T> values;

        /** For each source, the round in which it last changed; 0 until it has a value. */
        private final long[] changedIn;

        private long round;
        private int missing;

        @SuppressWarnings("NullAway") // nobody sees the list until every place is filled
        Latest(int sources) {
            values = new ArrayList<>(Collections.nCopies(sources, null));
            changedIn = new long[sources];
            missing = sources;
        }

        /** Takes in this update and those that wait behind it, up to and including a source's second. */
        void absorb(Update<T> first, ReceiveChannel<Update<T>> more) {
            round++;
            Update<T> update = first;
            while (store(update) && more.tryReceive() instanceof ChannelResult.Value<Update<T>> next) {
                update = next.value();
            }
        }

        /** Returns whether this was the source's first change in the round. */
        private boolean store(Update<T> update) {
            long previous = changedIn[update.source()];
            missing -= previous == 0 ? 1 : 0;
            changedIn[update.source()] = round;
            values.set(update.source(), update.value());
            return previous != round;
        }

        boolean isComplete() {
            return missing == 0;
        }

        List<T> snapshot() {
            return new ArrayList<>(values);
        }
    }

    /** Combines flows of different types. The combiner casts each value back to its flow's type. */
    public static <R extends @Nullable Object> Flow<R> combineAny(
            List<Flow<?>> flows, ThrowingFunction<Values, ? extends R, ?> combiner) {
        return Combining.<@Nullable Object, R>combine(List.copyOf(flows), values -> combiner.apply(new Values(values)));
    }

    public record Values(List<@Nullable Object> all) {
        @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals", "NullAway"})
        public <V extends @Nullable Object> V get(int source) {
            return (V) all.get(source);
        }
    }
}
