package dev.weft.internal.engine;

import dev.weft.internal.util.Daemons;
import dev.weft.internal.util.Handles;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.Objects;
import java.util.concurrent.Executor;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A reusable virtual thread of the tuned scheduler.
 *
 * <p>A worker poses as its own thread's scheduler. That makes it reachable from the thread in
 * one load, and spares every suspended coroutine a thread-local map.
 */
final class Worker implements Runnable, Executor {
    /** After this many pieces of work in a row, the other threads of the carrier get a chance. */
    private static final int STREAK_LIMIT = 64;

    private static final VarHandle ASSIGNED = Handles.field(MethodHandles.lookup(), "assigned", Work.class);

    private final Thread thread;

    /** This thread's {@link ThreadSlot}. */
    @Nullable
    Object slot;

    /** The worker below this one in the stack of idle workers. */
    @Nullable
    Worker below;

    private volatile @Nullable Work assigned;

    /** The batch that it is working through, and the slot to look at next. */
    private @Nullable Batch batch;

    private int cursor;

    private Worker(Work first) {
        assigned = first;
        thread = builder().unstarted(this);
    }

    private Worker(String name, Runnable life) {
        thread = builder().name(name).unstarted(life);
    }

    private Thread.Builder.OfVirtual builder() {
        return Workers.configure(JdkInternals.virtualThreadBuilder(this));
    }

    static void spawn(Work first) {
        new Worker(first).thread.start();
    }

    /** Starts a worker that is not reused. */
    static void spawnForOneUse(String name, Runnable life) {
        new Worker(name, life).thread.start();
    }

    /** The current thread's worker, if it has one and the tuned scheduler is in use. */
    static @Nullable Worker current() {
        if (CarrierPool.isInUse()) {
            Thread current = Thread.currentThread();
            // A virtual thread started by a coroutine inherits the scheduler, but is not that worker.
            if (current.isVirtual()
                    && JdkInternals.schedulerOf(current) instanceof Worker worker
                    && worker.isOn(current)) {
                return worker;
            }
        }
        return null;
    }

    static Worker require() {
        return Objects.requireNonNull(current());
    }

    @SuppressWarnings("ReferenceEquality")
    private boolean isOn(Thread current) {
        return thread == current;
    }

    /** Wakes this worker, which the caller took from the idle stack. */
    void assign(Work work) {
        assigned = work; // volatile: unparking a thread that has a permit left over orders nothing
        LockSupport.unpark(thread);
    }

    @Override
    public void execute(Runnable continuation) {
        CarrierPool.schedule(continuation);
    }

    @Override
    public void run() {
        do {
            Work work = awaitAssignment();
            for (int streak = 1; work != null; streak++) {
                try {
                    work = work.perform();
                } catch (Throwable failure) {
                    work = null;
                    Daemons.reportUncaught(failure);
                }
                Workers.clearThread();
                if (streak % STREAK_LIMIT == 0) {
                    Parking.yieldIfWanted();
                }
                if (work == null) {
                    work = pollIf(_ -> true);
                }
            }
        } while (Workers.offerIdle(this));
        slot = null;
    }

    /** Makes this the batch that the worker goes on with, and takes its first work from this slot on. */
    @Nullable
    Work turnTo(Batch next, int from) {
        batch = next;
        cursor = from;
        return pollBatch(next, _ -> true);
    }

    void leaveBatch() {
        batch = null;
    }

    boolean hasBatch() {
        return batch != null;
    }

    @Nullable
    Work pollIf(Predicate<Work> wanted) {
        if (batch == null) {
            return Workers.BACKLOG.pollIf(wanted);
        }
        Work work = pollBatch(batch, wanted);
        if (work != null) {
            CarrierPool.countProgress();
        }
        return work;
    }

    @SuppressWarnings("ReferenceEquality")
    private @Nullable Work pollBatch(Batch from, Predicate<Work> wanted) {
        for (Work work; (work = from.peek(cursor)) != null; cursor++) {
            if (work != Batch.TAKEN && !wanted.test(work)) {
                return null;
            }
            if (work != Batch.TAKEN && from.take(cursor, work)) {
                cursor++;
                return work;
            }
        }
        batch = null;
        return null;
    }

    private Work awaitAssignment() {

        Work work;
        while ((work = assigned) == null) {
            LockSupport.park();
            Thread.interrupted();
        }
        ASSIGNED.set(this, (Work) null);
        return work;
    }
}
