package dev.weft.internal.kernel.runner;

import dev.weft.internal.engine.ThreadActivity;
import dev.weft.internal.kernel.job.JobNode;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;

/** What the coroutines under a job are doing at this moment. It calls no user code, so any thread may ask. */
@SuppressWarnings("ReferenceEquality")
public final class Subtree {
    private Subtree() {}

    /** Whether they have dealt with all that has happened so far. */
    public enum State {
        /** Each of them waits, or has ended. */
        IDLE,
        /** One of them runs, or is about to. */
        BUSY,
        /** One of them blocks, and there is no telling for how long. */
        BLOCKED
    }

    public static State stateOf(JobNode root) {
        List<Waiter> waits = new ArrayList<>(2);
        for (JobNode body : bodiesUnder(root)) {
            CoroutineRunner runner = CoroutineRunner.of(body);
            Waiter waiter = runner == null ? null : runner.waiter();
            if (waiter == null) {
                return runner != null && isBlocked(runner.thread) ? State.BLOCKED : State.BUSY;
            }
            waits.add(waiter);
        }
        // Only now, as one of them may have woken another before it began to wait itself.
        for (Waiter waiter : waits) {
            if (!waiter.isWaiting()) {
                return State.BUSY;
            }
        }
        return waits.isEmpty() && !root.isCompleted() ? State.BUSY : State.IDLE;
    }

    private static boolean isBlocked(Thread thread) {
        return thread.getState() != Thread.State.RUNNABLE
                && ThreadActivity.of(thread).isParked();
    }

    /** Whether the runner's wait has ended, and it has yet to get a turn. */
    public static boolean awaitsTurn(CoroutineRunner runner) {
        return runner.waiter() instanceof Waiter waiter && !waiter.isWaiting();
    }

    /** Whether one of them runs or blocks on a turn that others could be waiting for. */
    public static boolean holdsSharedTurn(JobNode root) {
        return bodiesUnder(root).stream()
                .anyMatch(body -> CoroutineRunner.of(body) instanceof CoroutineRunner runner
                        && runner.waiter() == null
                        && !runner.runsFree());
    }

    /** The innermost bodies that have been started and have not ended. */
    private static List<JobNode> bodiesUnder(JobNode root) {
        List<JobNode> bodies = new ArrayList<>(2);
        var pending = new ArrayDeque<JobNode>(4);
        for (JobNode job = root; job != null; job = pending.poll()) {
            if (job.inner() == null && !job.is(JobNode.BODY_DONE) && !job.isPassive()) {
                bodies.add(job);
            }
            job.copyAllChildrenTo(pending);
        }
        return bodies;
    }
}
