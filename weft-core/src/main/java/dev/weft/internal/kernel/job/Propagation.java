package dev.weft.internal.kernel.job;

import dev.weft.internal.engine.Workers;
import dev.weft.internal.time.SystemClock;
import java.lang.invoke.VarHandle;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Carries cancellation down the tree, and failure up. */
public final class Propagation {
    private static final String SCOPE_FAILED = "a job in its scope failed";
    private static final String CHILDREN_CANCELLED = "its scope cancelled its children";

    private Propagation() {}

    /**
     * Marks the whole subtree before waking any of it, then wakes children before parents, oldest first. Returns false,
     * and does nothing, if it is too late to cancel the root or the root has any of the given flags.
     */
    public static boolean cancel(JobNode root, String reason, int unless) {
        if (root.is(JobNode.CANCELLED | JobNode.SEALED)) {
            return false;
        }
        List<JobNode> marked = new ArrayList<>();
        List<JobNode> pending = new ArrayList<>();
        pending.add(root);
        while (!pending.isEmpty()) {
            JobNode job = pending.removeLast();
            if (job.markCancelled(reason, marked.isEmpty() ? unless : 0, pending)) {
                marked.add(job);
                VarHandle.fullFence(); // the mark must be visible before inner, runner and waiter are read
                JobNode inner = job.inner();
                if (inner != null && !inner.is(JobNode.SHIELDED)) {
                    pending.add(inner);
                }
            }
        }
        for (JobNode job : marked.reversed()) {
            deliver(job);
        }
        return !marked.isEmpty();
    }

    static void cancelChildren(JobNode parent) {
        List<JobNode> children = new ArrayList<>();
        JobNode scope = parent;
        do {
            scope.lock();
            try {
                scope.copyChildrenTo(children);
            } finally {
                scope.unlock();
            }
            scope = scope.inner();
        } while (scope != null && !scope.is(JobNode.SHIELDED));
        cancelTogether(children, CHILDREN_CANCELLED);
    }

    /** Dooms all the jobs before cancelling any, so that none takes the end of another for a failure. */
    public static void cancelTogether(List<JobNode> jobs, String reason) {
        jobs.forEach(job -> job.mark(JobNode.DOOMED));
        jobs.forEach(job -> job.cancel(reason));
    }

    /**
     * Ends the next kind of the children that a job does not wait for, and leaves only those in the list. Scopes go
     * first and lazy jobs last, as what runs in the one may need a daemon, and either may yet start the other.
     */
    static void endLeftovers(List<JobNode> children) {
        if (keepOnly(children, JobNode.ENDS_WITH_PARENT)) {
            children.forEach(scope -> scope.finish(null));
        } else if (keepOnly(children, JobNode.DAEMON)) {
            cancelTogether(children, "it was a daemon, and the other work in its scope had ended");
        } else {
            children.forEach(child -> child.cancel("it was lazy, and nothing in its scope started it"));
        }
    }

    private static boolean keepOnly(List<JobNode> jobs, int trait) {
        boolean any = jobs.stream().anyMatch(job -> job.is(trait));
        jobs.removeIf(job -> any && !job.is(trait));
        return any;
    }

    private static void deliver(JobNode job) {
        if (job.is(JobNode.WATCHED)) {
            job.tellCancellationListeners();
        }
        JobRunner runner = job.runner();
        if (runner != null) {
            runner.deliverCancellation(job);
        } else if (job.endsOnCancel() || (job.leavesQueueWhenCancelled() && job.skipBody())) {
            job.dropBody();
            if (SystemClock.isTimerThread()) {
                Workers.execute(job::completeIfDone); // completing runs users' handlers
            } else {
                job.completeIfDone();
            }
        }
    }

    /** Fails the job and the ancestors that answer for it, unless it has any of the given flags. */
    public static boolean fail(JobNode origin, Throwable thrown, int unless) {
        if (Debug.ENABLED && !origin.is(unless)) {
            Debug.markLaunchSite(origin, thrown);
        }
        var failure = new Failure(thrown, origin);
        if (!origin.markFailing(failure, unless)) {
            return false;
        }
        List<JobNode> failed = new ArrayList<>();
        JobNode job = origin;
        do {
            failed.add(job);
            job = job.failureTarget();
        } while (job != null && job.markFailing(failure, JobNode.SEALED));
        String reason = SCOPE_FAILED + " with " + thrown.getClass().getName();
        failed.forEach(each -> each.cancel(reason));
        failed.forEach(JobNode::failureDelivered);
        return true;
    }

    /** Fails the outermost job that put this body on its dispatcher. One that is cancelled just goes on cleaning up. */
    @SuppressWarnings("ReferenceEquality")
    public static void evict(@Nullable JobNode body, RuntimeException cause) {
        JobNode job = body;
        while (job != null
                && job.sharesCallersStack()
                && job.parent() instanceof JobNode outer
                && outer.context().turns() == job.context().turns()) {
            job = outer;
        }
        if (job != null) {
            fail(job, cause, JobNode.CANCELLED | JobNode.SEALED);
        }
    }

    public static void fail(JobNode job, Throwable thrown) {
        fail(job, thrown, JobNode.SEALED);
    }

    /**
     * Whether the job is cancelled, counting a cancellation that is still on its way down; that one is brought forward.
     * Without this a job could see a sibling end by their common cancellation, and take it for a failure.
     */
    public static boolean isDoomed(JobNode job) {
        for (JobNode above = job; above != null; above = above.cancellingParent()) {
            if (above.is(JobNode.CANCELLED | JobNode.FAILING | JobNode.DOOMED)) {
                String coming = above.is(JobNode.DOOMED) ? CHILDREN_CANCELLED : SCOPE_FAILED;
                job.cancel(above.isCancelled() ? above.reason() : coming);
                return true;
            }
        }
        return false;
    }
}
