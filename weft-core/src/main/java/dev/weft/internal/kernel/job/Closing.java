package dev.weft.internal.kernel.job;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;

/** A scope that is shutting down takes new jobs only from the work that it is waiting for. */
public final class Closing {
    /**
     * For each scope that is draining, how many jobs have started in it. A search for work is not atomic. It misses a
     * coroutine that starts a successor and ends meanwhile, and the successor too. So one that finds nothing counts only
     * if this stood still.
     */
    private static final Map<JobNode, AtomicInteger> LATE_STARTS = new ConcurrentHashMap<>();

    private Closing() {}

    public static void close(JobNode scope) {
        scope.mark(JobNode.CLOSING);
    }

    public static AtomicInteger countLateStarts(JobNode scope) {
        return LATE_STARTS.computeIfAbsent(scope, _ -> new AtomicInteger());
    }

    public static void stopCounting(JobNode scope) {
        LATE_STARTS.remove(scope);
    }

    /** Called by whoever has started a job in a closing scope. */
    static void noteLateStart(JobNode closing) {
        for (JobNode scope = closing; scope != null && scope.is(JobNode.CLOSING); scope = scope.parent()) {
            if (LATE_STARTS.get(scope) instanceof AtomicInteger count) {
                count.incrementAndGet();
            }
        }
    }

    /** Keeps a job that has joined a closing scope if it came from inside, and cancels it otherwise. */
    static void admitOrCancel(JobNode job, JobNode closing) {
        if (isCallerInside(closing)) {
            noteLateStart(closing);
        } else {
            job.cancel("its scope was shutting down");
        }
    }

    /** Whether the caller is part of the work that a closing scope waits for, and so may still launch there. */
    public static boolean isCallerInside(JobNode closing) {
        JobNode outermost = closing;
        while (outermost.parent() instanceof JobNode above && above.is(JobNode.CLOSING)) {
            outermost = above;
        }
        return JobRunner.isCallerUnder(outermost);
    }
}
