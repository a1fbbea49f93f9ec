package dev.weft.flow.internal;

import dev.weft.CancelledError;
import dev.weft.ThrowingPredicate;
import dev.weft.flow.Flow;
import dev.weft.internal.kernel.job.Failures;
import dev.weft.internal.kernel.runner.CoroutineRunner;
import org.jspecify.annotations.Nullable;

/**
 * Where one collection stops early: before a value that fails the condition, or after so many values.
 *
 * @param <T> the values
 */
public final class Limit<T extends @Nullable Object> {
    final ThrowingPredicate<? super T, ?> condition;
    long left;

    private final CancelledError stop = EarlyStop.create();
    private boolean reached;

    public Limit(ThrowingPredicate<? super T, ?> condition, long count) {
        this.condition = condition;
        this.left = count;
    }

    boolean isReached() {
        return reached;
    }

    /** Returns what unwinds the flow. */
    CancelledError reach() {
        reached = true;
        return stop;
    }

    /** Collects up to the limit, and then unwinds the flow. Returns whether it was cut short like that. */
    public boolean run(Flow<? extends T> flow, Sink<T> sink) throws Exception {
        return run(flow, sink, CoroutineRunner::checkActive); // the upstream's cleanup may have taken a while
    }

    /** As {@link #run(Flow, Sink)}, with another check for cancellation after the unwinding. */
    @SuppressWarnings("ReferenceEquality")
    public boolean run(Flow<? extends T> flow, Sink<T> sink, Runnable check) throws Exception {
        try {
            BaseFlow.<T>run(flow, new Stages.Take<T>(this, sink));
        } catch (CancelledError thrown) {
            if (thrown != stop) {
                throw thrown;
            }
            Failures.throwSuppressed(stop);
            check.run();
        }
        return reached;
    }
}
