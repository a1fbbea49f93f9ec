package dev.weft.internal.engine;

import dev.weft.internal.util.Daemons;
import java.util.Objects;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * A virtual thread of the tuned scheduler. It does the work that it was started for, and then whatever its carrier's
 * {@link Backlog} holds.
 *
 * <p>A worker poses as its own thread's scheduler. That makes it reachable from the thread in one load, and spares every
 * waiting coroutine a thread-local map.
 */
@SuppressWarnings("ReferenceEquality")
final class Worker implements Runnable, Executor {
    /** After this many pieces of work in a row, the other threads of the carrier get a chance. */
    private static final int MAX_IN_A_ROW = 64;

    /** Beside work that takes this long, a new thread costs nothing. */
    private static final long LONG_WORK_NANOS = 100_000_000;

    private final Thread thread;

    /** This thread's {@link ThreadSlot}. */
    @Nullable
    Object slot;

    /** A field and not an argument, which would keep the work reachable after it has ended. */
    private @Nullable Assignment next;

    /** What the JDK hands its scheduler to run this thread. */
    private @Nullable Runnable continuation;

    private Worker(String name, Assignment first, boolean reused) {
        next = first;
        thread = Workers.configure(JdkInternals.virtualThreadBuilder(this))
                .name(name)
                .unstarted(reused ? this : this::runOnce);
    }

    static void start(Assignment first) {
        new Worker(Workers.THREAD_NAME, first, true).thread.start();
    }

    /** Starts a worker that does nothing else. */
    static void startAlone(String name, Work work) {
        new Worker(name, work, false).thread.start();
    }

    /** The current thread's worker, if it has one and the tuned scheduler is in use. */
    static @Nullable Worker current() {
        if (Scheduler.IS_TUNED) {
            Thread current = Thread.currentThread();
            // A virtual thread started by a coroutine inherits the scheduler, but is not that worker.
            if (current.isVirtual()
                    && JdkInternals.schedulerOf(current) instanceof Worker worker
                    && worker.thread == current) {
                return worker;
            }
        }
        return null;
    }

    /** Threads that a coroutine starts inherit this scheduler, and are treated as the JDK would treat them. */
    @Override
    public void execute(Runnable task) {
        if (continuation == null) {
            continuation = task; // the first is that of its own start
        }
        if (task == continuation) {
            Scheduler.schedule(task);
        } else {
            Scheduler.pool().execute(task);
        }
    }

    /**
     * The JIT leaves out each branch that it has not seen taken. If a million coroutines begin to wait before any has
     * woken, each of their stacks is deoptimized on waking, which costs more than the rest of its life. So in the frames
     * that all coroutines share, what follows the wait is a call to another method, with no branch before it. For the
     * same reason the first work runs outside the loop, and a worker that was a long time about it does no more.
     */
    @Override
    public void run() {
        long began = System.nanoTime();
        performNext();
        afterFirstWork(began);
    }

    private void afterFirstWork(long began) {
        if (next != null || System.nanoTime() - began < LONG_WORK_NANOS) {
            for (int inARow = 1; findNext(); inARow++) {
                Workers.clearThread();
                if (inARow % MAX_IN_A_ROW == 0) {
                    Parking.yieldIfWanted();
                }
                performNext();
            }
        }
        slot = null;
    }

    private void runOnce() {
        performNext();
        if (next != null) {
            start(next);
        }
    }

    private boolean findNext() {
        if (next == null) {
            next = Workers.pollIf(_ -> true);
        }
        return next != null;
    }

    private void performNext() {
        try {
            Work work = Objects.requireNonNull(next).take();
            next = null;
            next = work != null ? work.perform() : null;
        } catch (Throwable failure) {
            next = null;
            Daemons.reportUncaught(failure);
        }
    }
}
