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

    /** Beside work that takes this long, a new thread costs nothing. */
    private static final long LONG_WORK_NANOS = 100_000_000;

    private static final VarHandle ASSIGNED = Handles.field(MethodHandles.lookup(), "assigned", Assignment.class);

    private final Thread thread;

    /** This thread's {@link ThreadSlot}. */
    @Nullable
    Object slot;

    /** The worker below this one in the stack of idle workers. */
    @Nullable
    Worker below;

    private volatile @Nullable Assignment assigned;

    /** The batch that it is working through, and the slot to look at next. */
    private @Nullable Batch batch;

    private int cursor;

    private Worker(Assignment first) {
        assigned = first;
        thread = builder().unstarted(this);
    }

    private Worker(String name, Runnable life) {
        thread = builder().name(name).unstarted(life);
    }

    private Thread.Builder.OfVirtual builder() {
        return Workers.configure(JdkInternals.virtualThreadBuilder(this));
    }

    static void spawn(Assignment first) {
        Rehearsal.startWith(new Worker(first).thread);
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
    void assign(Assignment next) {
        assigned = next; // volatile: unparking a thread that has a permit left over orders nothing
        LockSupport.unpark(thread);
    }

    @Override
    public void execute(Runnable continuation) {
        CarrierPool.schedule(continuation);
    }

    @Override
    public void run() {
        long began = System.nanoTime();
        ASSIGNED.set(this, (Assignment) perform(awaitAssignment())); // as an argument it would stay reachable
        afterFirstWork(began);
    }

    /**
     * A crowd's stacks should not stand in the loop of {@link #serveOn}, for the reason that {@link Rehearsal} gives. So
     * the first work runs outside it, and a worker that was a long time about that makes way for a new one.
     */
    private void afterFirstWork(long began) {
        if (assigned != null || System.nanoTime() - began < LONG_WORK_NANOS) {
            serveOn();
        }
        slot = null;
    }

    private void serveOn() {
        Assignment next = assigned != null ? awaitAssignment() : null;
        for (int streak = 1; ; streak++) {
            Workers.clearThread();
            if (streak % STREAK_LIMIT == 0) {
                Parking.yieldIfWanted();
            }
            if (next == null) {
                next = pollIf(_ -> true);
            }
            if (next == null) {
                if (!Workers.offerIdle(this)) {
                    return;
                }
                next = awaitAssignment();
                streak = 0;
            }
            next = perform(next);
        }
    }

    private static @Nullable Work perform(Assignment assignment) {
        try {
            Work work = assignment.take();
            return work != null ? work.perform() : null;
        } catch (Throwable failure) {
            Daemons.reportUncaught(failure);
            return null;
        }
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
            if (work != Batch.TAKEN && from.claim(cursor, work)) {
                cursor++;
                return work;
            }
        }
        batch = null;
        return null;
    }

    private Assignment awaitAssignment() {
        Assignment next;
        while ((next = assigned) == null) {
            LockSupport.park();
            Thread.interrupted();
        }
        ASSIGNED.set(this, (Assignment) null);
        return next;
    }
}
