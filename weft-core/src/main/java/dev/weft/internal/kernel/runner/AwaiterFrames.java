package dev.weft.internal.kernel.runner;

import dev.weft.internal.kernel.job.Failure;
import dev.weft.internal.kernel.job.JobNode;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Adds to a failure's stack trace the frames of the caller that it is thrown at, below a frame that names that caller.
 *
 * <p>A trace keeps such sections only for the callers through which the failure really came. So one that many await,
 * or that is thrown again and again, shows the latest of them and does not grow.
 */
@SuppressWarnings("ReferenceEquality")
public final class AwaiterFrames {
    private static final String MARKER = "dev.weft.AWAITED_BY";

    private AwaiterFrames() {}

    /** For a failure from outside the job tree, such as that of a future. */
    public static void add(Throwable failure) {
        add(failure, null, true);
    }

    /** For a caller that has awaited the job, if that has failed. */
    static void addForAwait(JobNode job) {
        if (job.sharedFailure() instanceof Failure failure) {
            add(failure.first(), failure.origin(), true);
        }
    }

    /** For the caller of a scope function that has failed. The frames of an {@code await} in its body say more. */
    public static void addForScope(JobNode scope) {
        if (scope.sharedFailure() instanceof Failure failure
                && failure.origin() instanceof JobNode origin
                && stackOwner(origin) != stackOwner(scope)) {
            add(failure.first(), origin, false);
        }
    }

    private static void add(Throwable failure, @Nullable JobNode origin, boolean replacesOwn) {
        if (failure instanceof VirtualMachineError) {
            return; // there may be no stack or memory to spare
        }
        StackTraceElement[] trace = failure.getStackTrace();
        StackTraceElement marker = CoroutineRunner.current() instanceof CoroutineRunner caller
                        && !caller.root().sharesCallersStack()
                ? marker(caller.root().label())
                : marker("thread#" + Thread.currentThread().threadId());
        if (trace.length == 0 || (!replacesOwn && Arrays.asList(trace).contains(marker))) {
            return;
        }
        int kept = origin == null
                ? 0
                : Arrays.asList(trace).indexOf(marker(stackOwner(origin).label())) + 1;
        while (kept < trace.length && !trace[kept].getClassName().equals(MARKER)) {
            kept++;
        }
        StackTraceElement[] here = new Throwable().getStackTrace();
        int top = 0;
        while (top < here.length && here[top].getClassName().startsWith("dev.weft.internal.")) {
            top++;
        }
        StackTraceElement[] joined = Arrays.copyOf(trace, kept + 1 + here.length - top);
        joined[kept] = marker;
        System.arraycopy(here, top, joined, kept + 1, here.length - top);
        failure.setStackTrace(joined);
    }

    private static StackTraceElement marker(String caller) {
        return new StackTraceElement(MARKER, caller, null, -1);
    }

    private static JobNode stackOwner(JobNode job) {
        JobNode owner = job;
        while (owner.sharesCallersStack() && owner.parent() instanceof JobNode caller) {
            owner = caller;
        }
        return owner;
    }
}
