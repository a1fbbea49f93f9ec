package dev.weft.internal.waits;

import dev.weft.CancelledError;
import dev.weft.Task;
import dev.weft.ThrowingBiFunction;
import dev.weft.internal.kernel.job.Failures;
import dev.weft.internal.kernel.runner.CoroutineRunner;
import dev.weft.internal.kernel.scope.TimeoutRule;
import org.jspecify.annotations.Nullable;

/** The loop behind every retrying method, of blocks and of flows. */
public final class Retries {
    private Retries() {}

    /**
     * Makes attempts until one succeeds, and returns {@code null}, or until a failure is final, and returns that. A
     * timeout that ends the loop carries the last failure.
     *
     * @param attempt returns its failure, or {@code null}. What it throws is not retried.
     * @param again gets the failure, unwrapped, and the retries so far. It may wait.
     */
    public static <X extends Exception> @Nullable Throwable run(
            Task<@Nullable Throwable, X> attempt, ThrowingBiFunction<? super Throwable, ? super Long, Boolean, ?> again)
            throws X {
        Throwable last = null;
        try {
            for (long retries = 0; attempt.call() instanceof Throwable thrown; retries++) {
                Throwable failure = Failures.original(thrown);
                if (!Failures.isRepeatable(failure) || !CoroutineRunner.isCallerActive()) {
                    return thrown;
                }
                last = failure;
                if (!ask(again, failure, retries)) {
                    last = null;
                    return thrown;
                }
                CoroutineRunner.checkActive();
            }
            last = null;
            return null;
        } finally {
            if (last != null) {
                TimeoutRule.noteRetried(last);
            }
        }
    }

    private static boolean ask(
            ThrowingBiFunction<? super Throwable, ? super Long, Boolean, ?> again, Throwable failure, long retries) {
        try {
            return again.apply(failure, retries);
        } catch (CancelledError cancellation) {
            throw cancellation;
        } catch (Throwable ofCondition) {
            Failures.keepUnder(Failures.original(ofCondition), failure);
            throw Failures.unchecked(ofCondition);
        }
    }
}
