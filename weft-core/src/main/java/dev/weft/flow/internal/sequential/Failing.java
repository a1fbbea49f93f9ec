package dev.weft.flow.internal.sequential;

import dev.weft.CancelledError;
import dev.weft.ThrowingBiFunction;
import dev.weft.ThrowingConsumer;
import dev.weft.TimedOutException;
import dev.weft.flow.FailureHandler;
import dev.weft.flow.Flow;
import dev.weft.flow.FlowCollector;
import dev.weft.flow.internal.BaseFlow;
import dev.weft.flow.internal.Cell;
import dev.weft.flow.internal.EarlyStop;
import dev.weft.flow.internal.GuardedCollector;
import dev.weft.flow.internal.Sink;
import dev.weft.internal.kernel.job.Failures;
import dev.weft.internal.kernel.runner.CoroutineRunner;
import dev.weft.internal.waits.Retries;
import dev.weft.internal.waits.RetryPolicy;
import org.jspecify.annotations.Nullable;

/** Operators for the start, the end and the failures of a flow. */
@SuppressWarnings("ReferenceEquality")
public final class Failing {
    private Failing() {}

    public static <T extends @Nullable Object> Flow<T> catchError(
            Flow<T> upstream, FailureHandler<Throwable, T> handler) {
        return BaseFlow.<T>cold(sink -> {
            Throwable failure = upstreamFailure(upstream, sink);
            if (failure != null) {
                GuardedCollector.<T>run(sink, Failing.<Throwable, T>body(handler, failure));
            }
        });
    }

    public static <T extends @Nullable Object> Flow<T> retry(Flow<T> upstream, RetryPolicy policy) {
        return BaseFlow.<T>cold(sink -> BaseFlow.<T>run(Failing.<T>retryWhen(upstream, policy.begin()), sink));
    }

    public static <T extends @Nullable Object> Flow<T> retryWhen(
            Flow<T> upstream, ThrowingBiFunction<? super Throwable, ? super Long, Boolean, ?> again) {
        return BaseFlow.<T>cold(sink -> {
            if (Retries.<Exception>run(() -> upstreamFailure(upstream, sink), again) instanceof Throwable failure) {
                throw Failures.unchecked(failure);
            }
        });
    }

    /**
     * Collects, and returns the upstream's own failure if it has one. What the downstream throws passes through, and so
     * does everything once the collector is cancelled or interrupted.
     */
    private static <T extends @Nullable Object> @Nullable Throwable upstreamFailure(Flow<T> upstream, Sink<T> sink)
            throws Exception {
        var downstream = new Cell<Throwable>();
        try {
            BaseFlow.<T>run(upstream, value -> {
                try {
                    sink.accept(value);
                } catch (Throwable thrown) {
                    downstream.set(thrown);
                    throw thrown;
                }
            });
            return null;
        } catch (CancelledError cancellation) {
            throw cancellation;
        } catch (Throwable thrown) {
            Throwable failure = Failures.original(thrown);
            // An upstream's timeout may have cancelled the downstream; that timeout is the upstream's own failure.
            boolean ownTimeout = downstream.orNull() instanceof CancelledError cancellation
                    && !EarlyStop.is(cancellation)
                    && failure instanceof TimedOutException;
            if (downstream.isFull() && !ownTimeout) {
                keep(downstream.get(), failure);
                throw thrown;
            }
            if (failure instanceof InterruptedException || !CoroutineRunner.isCallerActive()) {
                throw thrown;
            }
            return failure;
        }
    }

    /** Attaches a failure to the one that takes its place. */
    private static void keep(Throwable replaced, Throwable replacement) {
        if (replaced instanceof CancelledError cancellation) {
            Failures.keepSuppressed(cancellation, replacement);
        } else {
            Failures.keepUnder(replacement, Failures.original(replaced));
        }
    }

    public static <T extends @Nullable Object> Flow<T> onStart(
            Flow<T> upstream, ThrowingConsumer<FlowCollector<T>, ?> action) {
        return BaseFlow.<T>cold(sink -> {
            GuardedCollector.<T>runPrelude(sink, action);
            BaseFlow.<T>run(upstream, sink);
        });
    }

    public static <T extends @Nullable Object> Flow<T> onEmpty(
            Flow<T> upstream, ThrowingConsumer<FlowCollector<T>, ?> action) {
        return BaseFlow.<T>cold(sink -> {
            boolean[] empty = {true};
            BaseFlow.<T>run(upstream, value -> {
                empty[0] = false;
                sink.accept(value);
            });
            if (empty[0]) {
                GuardedCollector.<T>run(sink, action);
            }
        });
    }

    public static <T extends @Nullable Object> Flow<T> onCompletion(
            Flow<T> upstream, FailureHandler<@Nullable Throwable, T> handler) {
        return BaseFlow.<T>cold(sink -> {
            try {
                BaseFlow.<T>run(upstream, sink);
            } catch (Throwable thrown) {
                Failing.<T>callAfterFailure(handler, thrown);
                throw thrown;
            }
            GuardedCollector.<T>run(sink, Failing.<@Nullable Throwable, T>body(handler, null));
        });
    }

    private static <T extends @Nullable Object> void callAfterFailure(
            FailureHandler<@Nullable Throwable, T> handler, Throwable ending) throws Exception {
        Throwable cause = Failures.original(ending);
        try {
            GuardedCollector.<T>runAfter(cause, Failing.<@Nullable Throwable, T>body(handler, cause));
        } catch (CancelledError cancellation) {
            // The handler tried to wait in a cancelled coroutine. What ended the flow is what counts.
            Failures.keepSuppressed(cancellation, ending);
        } catch (Throwable replacement) {
            keep(cause, Failures.original(replacement));
            throw replacement;
        }
    }

    private static <F extends @Nullable Throwable, T extends @Nullable Object>
            ThrowingConsumer<FlowCollector<T>, RuntimeException> body(FailureHandler<F, T> handler, F failure) {
        return out -> {
            try {
                handler.handle(failure, out);
            } catch (Throwable thrown) {
                throw Failures.unchecked(thrown);
            }
        };
    }
}
