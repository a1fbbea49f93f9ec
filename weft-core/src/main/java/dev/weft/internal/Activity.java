package dev.weft.internal;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a job is doing, as seen from any thread.
 *
 * @param summary a few words
 * @param stack where its body is; empty unless it is the innermost job of its strand
 */
@SuppressWarnings("ReferenceEquality")
record Activity(String summary, List<StackTraceElement> stack) {
    private static final String TURN = "waiting for a turn";

    private Activity(String summary) {
        this(summary, List.of());
    }

    static Activity of(JobNode job) {
        if (job.is(JobNode.SEALED)) {
            return new Activity("ended");
        }
        if (job.inner instanceof JobNode inner) {
            return new Activity("waiting for its inner " + Dump.label(inner));
        }
        if (job.is(JobNode.BODY_DONE)) {
            return new Activity("waiting for its children", stackOfCaller(job));
        }
        if (job.endsOnCancel() || job instanceof Scope.StandIn) {
            return new Activity(job.is(JobNode.STARTED) ? "open" : "not started");
        }
        Strand strand = job.strand;
        return strand == null ? new Activity(TURN) : onStrand(job, strand);
    }

    /** The wait that the job's own body is in, if nothing has ended it yet. */
    static @Nullable Waiter waiterOf(JobNode job) {
        Strand strand = job.strand;
        Waiter waiter = strand == null ? null : strand.waiter();
        // In this order: a wait that lasts until the last check cannot belong to a job that came or went meanwhile.
        return waiter != null && job.inner == null && job.strand == strand && waiter.isWaiting() ? waiter : null;
    }

    private static Activity onStrand(JobNode job, Strand strand) {
        List<StackTraceElement> frames = strand.stackTrace();
        boolean blocked = strand.thread().getState() != Thread.State.RUNNABLE;
        Waiter waiter = waiterOf(job);
        if (job.strand != strand) {
            return new Activity("ending"); // the stack may be that of the thread's next coroutine
        }
        String summary;
        if (waiter != null) {
            summary = "waiting for " + waiter.describe();
        } else if (Stacks.isSuspended(frames)) {
            summary = TURN;
        } else if ((blocked || Stacks.isInNativeIo(frames)) && !frames.isEmpty()) {
            summary = "blocked in " + Stacks.innermostCall(frames);
        } else {
            summary = "running";
        }
        return new Activity(summary, Stacks.tidy(frames));
    }

    /** A scope function that waits for its children has let go of its strand, but its caller has not. */
    private static List<StackTraceElement> stackOfCaller(JobNode job) {
        if (job instanceof Scope && job.parent() instanceof JobNode caller && caller.strand instanceof Strand strand) {
            List<StackTraceElement> frames = strand.stackTrace();
            return caller.inner == job ? Stacks.tidy(frames) : List.of();
        }
        return List.of();
    }
}
