package dev.weft.internal.kernel.scope;

import dev.weft.internal.kernel.job.Failures;
import dev.weft.internal.kernel.job.JobNode;
import dev.weft.internal.kernel.runner.CoroutineRunner;
import org.jspecify.annotations.Nullable;

/**
 * What a timeout returns: its block's result, unless something in the block was cut short. A result that it refuses is
 * closed, if it is {@link AutoCloseable}.
 *
 * <p>A job is marked {@code CUT_SHORT} when its cancellation makes a wait throw, meets a child, sets off the hook of an
 * {@code onCancel}, or interrupts a blocking call. A scope function passes the mark on to its cancelled caller.
 */
public final class TimeoutRule {
    private TimeoutRule() {}

    /** Whether a complete scope, whose body has returned, gives its caller that result in spite of a cancellation. */
    static boolean keepsResult(JobNode scope) {
        if (scope.failure() != null || scope.is(JobNode.CUT_SHORT)) {
            return false;
        }
        if (scope.is(JobNode.KEEPS_RESULT)) {
            return true;
        }
        return scope.is(JobNode.SHIELDED)
                ? !scope.isCancelled()
                : !scope.is(JobNode.ATOMIC) && isInExpiredBlock(scope.parent());
    }

    /** Whether the body is the block of a timeout that has expired, or is called by it, and nothing else has ended it. */
    private static boolean isInExpiredBlock(@Nullable JobNode body) {
        JobNode outermost = null;
        for (JobNode job = body; job != null && job.isCancelled(); job = job.cancellingParent()) {
            if (!job.is(JobNode.TIMED)) {
                return false;
            }
            outermost = job;
        }
        return outermost instanceof TimedScope timed && timed.hasExpired();
    }

    /** Closes a result that the body of a complete scope has returned, and that a timeout keeps from its caller. */
    static void discard(JobNode scope, @Nullable Object result) {
        if (!(result instanceof AutoCloseable resource)) {
            return;
        }
        boolean refused = scope instanceof TimedScope timed
                ? timed.hasExpired() || scope.failure() == null
                : TimedScope.thatCancelled(scope.parent()) != null && scope.is(JobNode.TIMED);
        if (refused) {
            try {
                Scopes.shield(() -> {
                    resource.close();
                    return true;
                });
            } catch (Exception | Error failure) {
                Failures.report(scope, Failures.original(failure));
            }
        }
    }

    /** Whether what the caller has computed so far is whole: it is active, or its cancellation has cut nothing short. */
    public static boolean isCallerWhole() {
        CoroutineRunner runner = CoroutineRunner.current();
        if (runner == null || runner.isActive()) {
            return true;
        }
        JobNode job = runner.scope();
        runner.withholdInterrupt(job);
        runner.remind();
        return job.isWholeUnderTimeout();
    }

    /** As {@link CoroutineRunner#checkActive()}, but lets a caller through whose own timeout has expired, with its result. */
    public static void checkActiveOrLate() {
        if (!(CoroutineRunner.current() instanceof CoroutineRunner runner
                && !runner.isActive()
                && isInExpiredBlock(runner.scope()))) {
            CoroutineRunner.checkActive();
        }
    }

    /** Lets a timeout that has ended the caller's retries carry their last failure. */
    public static void noteRetried(Throwable failure) {
        if (CoroutineRunner.current() instanceof CoroutineRunner runner) {
            TimedScope.noteRetried(runner.scope(), failure);
        }
    }
}
