package dev.weft.internal.dispatch;

import dev.weft.internal.engine.Latch;
import dev.weft.internal.engine.Parking;
import dev.weft.internal.kernel.job.JobNode;
import dev.weft.internal.kernel.runner.JobView;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.locks.LockSupport;

/**
 * How the thread of a {@link ForkJoinPool} stands still for a coroutine's turn.
 *
 * <p>A pool replaces a thread whose task joins a future, and no other. The coroutine makes that call on a thread of its
 * own, unseen by the pool. Always asking for a replacement would lift the pool's limit, so the pool's thread looks now and then
 * whether the coroutine is in such a call, and asks for one while it is.
 */
final class ManagedBlocking {
    private static final long FIRST_PAUSE_NANOS = 250_000;
    private static final long LONGEST_PAUSE_NANOS = 16_000_000;

    private final ForkJoinPool pool;
    private final JobNode job;
    private final Latch turn;
    private long pause = FIRST_PAUSE_NANOS;

    ManagedBlocking(ForkJoinPool pool, JobNode job, Latch turn) {
        this.pool = pool;
        this.job = job;
        this.turn = turn;
    }

    /** Parks the pool's thread for a while. It returns early if the turn ends or the pool's thread is interrupted. */
    void park() {
        if ((pool.hasQueuedSubmissions() || pool.getQueuedTaskCount() > 0) && isBorrowerJoining()) {
            Parking.blockReplaceably(() -> {
                do {
                    pause();
                } while (!turn.isOpen() && !Thread.currentThread().isInterrupted() && isBorrowerJoining());
            });
        } else if (!turn.isOpen()) {
            pause();
        }
    }

    private void pause() {
        LockSupport.parkNanos(this, pause);
        pause = Math.min(2 * pause, LONGEST_PAUSE_NANOS);
    }

    private boolean isBorrowerJoining() {
        for (var body = new JobView(job); body != null; body = body.caller()) {
            if (body.stack() instanceof JobView.Stack stack) {
                return stack.blocked() && stack.frames().stream().anyMatch(ManagedBlocking::isJoin);
            }
        }
        return false;
    }

    private static boolean isJoin(StackTraceElement frame) {
        String method = frame.getClassName() + "." + frame.getMethodName();
        return method.equals("java.util.concurrent.ForkJoinPool.managedBlock")
                || method.equals("java.util.concurrent.ForkJoinTask.awaitDone");
    }
}
