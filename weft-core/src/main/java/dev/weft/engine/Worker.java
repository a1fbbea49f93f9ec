package dev.weft.engine;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.concurrent.Executor;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * A reusable virtual thread.
 *
 * <p>On the tuned scheduler a worker poses as its own thread's scheduler. That makes it reachable from the thread in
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

    private Worker(Work first) {
        assigned = first;
        var builder = CarrierPool.isInUse() ? JdkInternals.virtualThreadBuilder(this) : Thread.ofVirtual();
        thread = builder.name("weft").inheritInheritableThreadLocals(false).unstarted(this);
    }

    static void spawn(Work first) {
        new Worker(first).thread.start();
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

    @SuppressWarnings("ReferenceEquality")
    private boolean isOn(Thread current) {
        return thread == current;
    }

    /** Wakes this worker, which the caller took from the idle stack. */
    void assign(Work work) {
        ASSIGNED.setRelease(this, work);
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
                Thread.interrupted(); // whatever it meant, it was not for the next piece of work
                if (streak % STREAK_LIMIT == 0) {
                    Parking.yieldIfWanted();
                }
                if (work == null) {
                    work = Workers.pollBacklog();
                }
            }
        } while (Workers.offerIdle(this));
        slot = null;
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
