package dev.weft.flow.internal.concurrent;

import dev.weft.CancelledError;
import dev.weft.CompletableJob;
import dev.weft.Coroutines;
import dev.weft.Job;
import dev.weft.Start;
import dev.weft.ThrowingBiFunction;
import dev.weft.ThrowingConsumer;
import dev.weft.channel.Channel;
import dev.weft.channel.Overflow;
import dev.weft.flow.Flow;
import dev.weft.flow.StateFlow;
import dev.weft.flow.internal.BaseFlow;
import dev.weft.flow.internal.Cell;
import dev.weft.flow.internal.ReceivingFlow;
import dev.weft.flow.internal.Unwanted;
import dev.weft.internal.kernel.job.Context;
import dev.weft.internal.kernel.job.JobNode;
import dev.weft.internal.kernel.runner.CoroutineRunner;
import dev.weft.internal.kernel.scope.Scopes;
import dev.weft.internal.kernel.scope.TimeoutRule;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Operators with a second flow that runs beside the upstream: it starts first, and is stopped when the upstream ends. */
public final class SideFlow {
    /** A side flow that never waits lets the upstream have a shared turn after this many values. */
    private static final int VALUES_PER_TURN = 64;

    private SideFlow() {}

    public static <A extends @Nullable Object, B extends @Nullable Object, R extends @Nullable Object>
            Flow<R> withLatestFrom(
                    Flow<A> upstream,
                    Flow<B> other,
                    ThrowingBiFunction<? super A, ? super B, ? extends R, ?> combiner) {
        return SideFlow.<R>inLockstep(_ -> {}, sink -> {
            var latest = new AtomicReference<Cell<B>>(new Cell<B>());
            ThrowingConsumer<CatchUp, ?> combining = catchUp -> BaseFlow.<A>run(upstream, value -> {
                catchUp.await();
                Cell<B> known = other instanceof StateFlow<B> state ? Cell.<B>of(state.value()) : latest.get();
                if (known.isFull()) {
                    sink.accept(combiner.apply(value, known.get()));
                }
            });
            long[] count = {0};
            runBoth(
                    upstream,
                    combining,
                    _ -> BaseFlow.<B>run(other, value -> {
                        latest.set(Cell.<B>of(value));
                        if (++count[0] % VALUES_PER_TURN == 0) {
                            CoroutineRunner.yieldSharedTurn();
                        }
                    }));
        });
    }

    public static <T extends @Nullable Object> Flow<T> takeUntil(Flow<T> upstream, Flow<?> signal) {
        return SideFlow.<T>inLockstep(
                ReceivingFlow.<T>dropperOf(upstream),
                sink -> runBoth(
                        upstream,
                        catchUp -> Scopes.watched(() -> {
                            BaseFlow.<T>run(upstream, value -> {
                                sink.accept(value);
                                catchUp.await(); // the collector may have given the signal
                                CoroutineRunner.checkActive();
                            });
                            return true;
                        }),
                        stopUpstream -> BaseFlow.<@Nullable Object>runWhile(signal, _ -> {
                            stopUpstream.run();
                            return false;
                        })));
    }

    /** Runs the body in a pipe that is never ahead of the collector, so that stopping the body loses no value. */
    private static <T extends @Nullable Object> Flow<T> inLockstep(Consumer<T> dropper, BaseFlow.Body<T> body) {
        return BaseFlow.<T>cold(sink -> {
            Channel<Boolean> done = Channel.conflated();
            new Pipe<T>(
                            Context.EMPTY,
                            Channel.<T>buffered(1, Overflow.SUSPEND, dropper),
                            out -> body.run(value -> {
                                // A value may have been taken from a channel just as the body was stopped.
                                if (!TimeoutRule.isCallerWhole() || !out.trySend(value)) {
                                    out.send(value);
                                }
                                done.receive();
                            }))
                    .droppingTo(dropper)
                    .use(pipe -> pipe.drainTo(value -> {
                        sink.accept(value);
                        done.trySend(true);
                    }));
        });
    }

    /** Runs both as children, even if they are cancelled first. The side is given a way to end the upstream early. */
    private static void runBoth(
            Flow<?> source, ThrowingConsumer<CatchUp, ?> upstream, ThrowingConsumer<Runnable, ?> side) {
        var sideWaits = CompletableJob.create();
        var stopped = new AtomicBoolean();
        var catchUp = new CatchUp();
        Job main = Coroutines.launch(Start.ATOMIC, () -> {
            standBack(sideWaits, catchUp);
            if (stopped.get()) {
                Coroutines.currentJob().cancel(); // the side may not have got that far
                Unwanted.collect(source);
            } else {
                upstream.accept(catchUp);
            }
        });
        Coroutines.launch(Start.UNDISPATCHED, () -> {
            Job own = Coroutines.currentJob();
            catchUp.follow((JobNode) own);
            main.invokeOnCompletion(_ -> {
                if (!stopped.get()) { // otherwise the side is unwinding already, and may finish its cleanup
                    own.cancel();
                }
            });
            own.invokeOnCompletion(cause -> {
                if (cause != null) {
                    main.cancel();
                }
            });
            side.accept(() -> {
                stopped.set(true);
                main.cancel();
            });
            if (stopped.get()) {
                own.cancel(); // unwinding the side does not stop what it has launched
            }
        });
        sideWaits.complete();
        main.join();
        if (main.isCancelled() && !stopped.get()) {
            CoroutineRunner.ensureNotDoomed();
            throw new CancellationException("The coroutine that produced the flow was cancelled");
        }
    }

    private static void standBack(Job sideWaits, CatchUp catchUp) {
        try {
            Boolean waits = Coroutines.withTimeoutOrNull(CatchUp.PATIENCE, () -> {
                sideWaits.join();
                return true;
            });
            if (waits == null) {
                catchUp.giveUp();
            }
            catchUp.await(); // the side may have coroutines of its own
        } catch (CancelledError cancellation) {
            // The upstream is still owed its cleanup, and meets the cancellation itself.
        }
    }
}
