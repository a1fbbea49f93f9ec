package dev.weft.internal;

import dev.weft.CancelledError;
import dev.weft.engine.SystemClock;
import dev.weft.engine.Workers;
import java.lang.invoke.VarHandle;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;

/** Carries cancellation down the tree, and failure up. */
final class Propagation {
    private Propagation() {}

    /**
     * Marks the whole subtree before waking any of it, then wakes children before parents, oldest first. Returns false,
     * and does nothing, if it is too late to cancel the root or the root has any of the given flags.
     */
    static boolean cancel(JobNode root, String reason, int unless) {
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
                VarHandle.fullFence(); // the mark must be visible before inner, strand and waiter are read
                JobNode inner = job.inner;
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

    private static void deliver(JobNode job) {
        Strand strand = job.strand;
        if (strand != null) {
            strand.deliverCancellation(job);
        } else if (job.endsOnCancel()) {
            job.dropBody();
            if (SystemClock.isTimerThread()) {
                Workers.execute(job::completeIfDone); // completing runs users' handlers
            } else {
                job.completeIfDone();
            }
        }
    }

    /** Fails the job and the ancestors that answer for it, unless it has any of the given flags. */
    static boolean fail(JobNode origin, Throwable thrown, int unless) {
        if (Debug.ENABLED && !origin.is(unless)) {
            Debug.markLaunchSite(origin, thrown);
        }
        var failure = new Failure(thrown);
        if (!origin.markFailing(failure, unless)) {
            return false;
        }
        List<JobNode> failed = new ArrayList<>();
        JobNode job = origin;
        do {
            failed.add(job);
            job = job.failureTarget();
        } while (job != null && job.markFailing(failure, JobNode.SEALED));
        String reason = "a job in its scope failed with " + thrown.getClass().getName();
        failed.forEach(each -> each.cancel(reason));
        failed.forEach(JobNode::failureDelivered);
        return true;
    }

    static void fail(JobNode job, Throwable thrown) {
        fail(job, thrown, JobNode.SEALED);
    }

    /**
     * Takes in what a job's body threw: a failure, or the echo of its own cancellation.
     *
     * @return the error, if the body is unwinding for an early stop that some caller owns
     */
    static @Nullable CancelledError absorb(JobNode job, Strand strand, Throwable thrown) {
        boolean flagSet = Thread.currentThread().isInterrupted();
        boolean interrupted = strand.stopInterrupts(job);
        if (thrown instanceof CancelledError stop && !job.isCancelled()) {
            job.cancel("it was stopped early");
            return stop;
        }
        boolean echo = thrown instanceof CancelledError
                || (thrown instanceof CancellationException && isDoomed(job))
                || (interrupted && Failures.isCausedByInterrupt(thrown, flagSet));
        if (echo) {
            failWithSuppressed(job, thrown, interrupted, flagSet);
        } else {
            fail(job, Failures.original(thrown));
        }
        return null;
    }

    /** A resource that failed to close while the body unwound left its failure on the cancellation. */
    static void failWithSuppressed(JobNode job, Throwable cancellation, boolean interrupted, boolean flagSet) {
        for (Throwable suppressed : cancellation.getSuppressed()) {
            if (suppressed instanceof CancelledError
                    || (interrupted && Failures.isCausedByInterrupt(suppressed, flagSet))) {
                failWithSuppressed(job, suppressed, interrupted, flagSet);
            } else {
                fail(job, Failures.original(suppressed));
            }
        }
    }

    /**
     * Whether the job is cancelled, counting a cancellation that is still on its way down; that one is brought forward.
     * Without this a job could see a sibling end by their common cancellation, and take it for a failure.
     */
    static boolean isDoomed(JobNode job) {
        for (JobNode above = job; above != null; above = above.is(JobNode.SHIELDED) ? null : above.parent()) {
            if (above.isCancelled()) {
                job.cancel(above.reason());
                return true;
            }
        }
        return false;
    }
}
