package dev.weft.internal.kernel;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;

/** Ends a scope in stages: it takes no new work, lets what it has finish for a while, and cancels the rest. */
final class Shutdown {
    /**
     * For each scope that is draining, how many jobs have started in it. A search for work is not atomic. It misses a
     * coroutine that starts a successor and ends meanwhile, and the successor too. So one that finds nothing counts only
     * if this stood still.
     */
    private static final Map<JobNode, AtomicInteger> LATE_STARTS = new ConcurrentHashMap<>();

    private Shutdown() {}

    /** Returns whether all has ended. The caller must not be cancellable. */
    static boolean run(JobNode scope, Duration grace, Duration cleanup) {
        AtomicInteger lateStarts = LATE_STARTS.computeIfAbsent(scope, _ -> new AtomicInteger());
        try {
            closeAndFindWork(scope);
            Scopes.withTimeoutOrNull(grace, () -> drain(scope, lateStarts));
        } finally {
            scope.cancel("its scope was shut down");
            LATE_STARTS.remove(scope); // nothing starts in it any more
        }
        Scopes.withTimeoutOrNull(cleanup, () -> {
            scope.join();
            return true;
        });
        return scope.isCompleted();
    }

    private static boolean drain(JobNode scope, AtomicInteger lateStarts) {
        while (true) {
            int startsBefore = lateStarts.get();
            List<JobNode> work = closeAndFindWork(scope);
            if (work.isEmpty() && lateStarts.get() == startsBefore) {
                return true;
            }
            work.forEach(JobNode::join);
            Strand.checkActive();
        }
    }

    /** Called by whoever has started a job in a closing scope. */
    static void noteLateStart(JobNode closing) {
        for (JobNode scope = closing; scope != null && scope.is(JobNode.CLOSING); scope = scope.parent()) {
            if (LATE_STARTS.get(scope) instanceof AtomicInteger count) {
                count.incrementAndGet();
            }
        }
    }

    /** Closes the scope and the scopes made in it, which never end by themselves. Returns what has started in them. */
    private static List<JobNode> closeAndFindWork(JobNode scope) {
        List<JobNode> work = new ArrayList<>();
        var pending = new ArrayDeque<JobNode>(List.of(scope));
        close(scope);
        for (JobNode job = pending.poll(); job != null; job = pending.poll()) {
            if (job instanceof ManualJob.OfScope) {
                close(job);
                job.children().forEach(child -> pending.add((JobNode) child));
            } else if (job.is(JobNode.STARTED) && !job.isCompleted()) {
                work.add(job);
            }
        }
        return work;
    }

    private static void close(JobNode scope) {
        scope.lock();
        scope.set(JobNode.CLOSING);
        scope.unlock();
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
    static boolean isCallerInside(JobNode closing) {
        JobNode outermost = closing;
        while (outermost.parent() instanceof JobNode above && above.is(JobNode.CLOSING)) {
            outermost = above;
        }
        return Strand.isCallerUnder(outermost);
    }
}
