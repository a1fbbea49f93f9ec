package dev.weft.flow.internal.concurrent;

import dev.weft.internal.kernel.job.JobNode;
import dev.weft.internal.kernel.runner.CoroutineRunner;
import dev.weft.internal.kernel.runner.Subtree;
import dev.weft.internal.time.SystemClock;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * Lets a side flow deal with what has been done to it, such as a change of its state, before the upstream goes on. The
 * side runs in a coroutine of its own, and would otherwise learn of that a moment late.
 */
final class CatchUp {
    /** How long the upstream stands back for a side flow that does not come to a wait. */
    static final Duration PATIENCE = Duration.ofMillis(100);

    /** The same, for a virtual clock. */
    private static final int PATIENCE_IN_TURNS = 64;

    private volatile @Nullable JobNode side;

    /** The side has been given up on, until it next waits. Only the upstream touches this. */
    private boolean givenUp;

    void follow(JobNode job) {
        side = job;
    }

    void giveUp() {
        givenUp = true;
    }

    /** Returns when the side waits again, or blocks. If it has to wait for that, it throws in a cancelled coroutine. */
    @SuppressWarnings("ReferenceEquality")
    void await() {
        JobNode job = side;
        Subtree.State state = job == null ? Subtree.State.IDLE : Subtree.stateOf(job);
        if (job != null && state == Subtree.State.BUSY && !givenUp) {
            boolean real = CoroutineRunner.currentContext().clock() == SystemClock.INSTANCE;
            long deadline = SystemClock.INSTANCE.deadlineAfter(PATIENCE.toNanos());
            for (int turns = 0;
                    state == Subtree.State.BUSY
                            && (real ? SystemClock.INSTANCE.now() < deadline : turns < PATIENCE_IN_TURNS);
                    turns++) {
                CoroutineRunner.yieldNow();
                state = Subtree.stateOf(job);
            }
        }
        givenUp = state != Subtree.State.IDLE;
    }
}
