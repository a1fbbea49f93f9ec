package dev.weft.engine;

import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * The pool of reusable virtual threads.
 *
 * <p>Work that may run in parallel goes to a backlog, which workers drain as they finish. So that work which blocks
 * never holds up the rest, there is always a <em>scout</em> while the backlog is not empty: a worker that is ready to
 * run and has taken nothing yet. A scout sends out its successor before it starts on what it took.
 */
public final class Workers {
    /** Idle workers are parked virtual threads: they cost a little memory and nothing else. */
    private static final int MAX_IDLE = 1024;

    private static final Queue<Work> BACKLOG = new ConcurrentLinkedQueue<>();
    private static final AtomicBoolean SCOUTING = new AtomicBoolean();
    private static final Work SCOUT = Workers::scout;

    private static final SpinLock IDLE_LOCK = new SpinLock();
    private static @Nullable Worker idleTop;
    private static int idleCount;

    private Workers() {}

    /** Gives the work a thread of its own at once. */
    public static void start(Work work) {
        Worker worker = pollIdle();
        if (worker != null) {
            worker.assign(work);
        } else {
            Worker.spawn(work);
        }
    }

    /** Gives the work to the first worker that gets to it. */
    public static void enqueue(Work work) {
        BACKLOG.add(work);
        if (!sendScout()) {
            CarrierPool.spread();
        }
    }

    /** Runs a short task on some worker. */
    public static void execute(Runnable task) {
        enqueue(() -> {
            task.run();
            return null;
        });
    }

    static @Nullable Work pollBacklog() {
        return BACKLOG.poll();
    }

    private static boolean sendScout() {
        if (SCOUTING.get() || !SCOUTING.compareAndSet(false, true)) {
            return false;
        }
        try {
            start(SCOUT);
        } catch (Throwable failure) {
            SCOUTING.set(false);
            throw failure;
        }
        return true;
    }

    private static @Nullable Work scout() {
        Work work = BACKLOG.poll();
        SCOUTING.set(false);
        if (!BACKLOG.isEmpty() && sendScout()) {
            CarrierPool.spread();
        }
        return work;
    }

    /** Returns false if there are enough idle workers, and this one should end. */
    static boolean offerIdle(Worker worker) {
        IDLE_LOCK.lock();
        boolean wanted = idleCount < MAX_IDLE;
        if (wanted) {
            worker.below = idleTop;
            idleTop = worker;
            idleCount++;
        }
        IDLE_LOCK.unlock();
        return wanted;
    }

    private static @Nullable Worker pollIdle() {
        IDLE_LOCK.lock();
        Worker worker = idleTop;
        if (worker != null) {
            idleTop = worker.below;
            worker.below = null;
            idleCount--;
        }
        IDLE_LOCK.unlock();
        return worker;
    }
}
