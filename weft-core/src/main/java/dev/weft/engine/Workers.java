package dev.weft.engine;

import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The pool of reusable virtual threads.
 *
 * <p>Work that may run in parallel goes to a backlog, which workers drain as they finish. So that work which blocks
 * never holds up the rest, there is always a <em>scout</em> while the backlog is not empty: a worker that is ready to
 * run and has begun nothing yet. A scout sends out its successor before it starts on what it took.
 */
public final class Workers {
    /** Idle workers are parked virtual threads: they cost a little memory and nothing else. */
    private static final int MAX_IDLE = 1024;

    private static final long GATHER_NANOS = 5_000;

    private static final Queue<Work> BACKLOG = new ConcurrentLinkedQueue<>();
    private static final AtomicBoolean SCOUTING = new AtomicBoolean();
    private static final Work SCOUT = Workers::scout;

    /** What the scout takes in place of the first of the backlog. Guarded by SCOUTING. */
    private static @Nullable Work scoutsWork;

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
        if (!sendScout(work)) {
            BACKLOG.add(work);
            sendScout(null); // the last one may have looked before the work was there
            CarrierPool.spread();
        }
    }

    /** Takes the next work of the backlog, if it is of the wanted kind. The caller must perform it without delay. */
    public static @Nullable Work pollIf(Predicate<Work> wanted) {
        Work first = BACKLOG.peek();
        if (first == null || !wanted.test(first)) {
            return null;
        }
        Work taken = BACKLOG.poll();
        if (taken == null || wanted.test(taken)) {
            return taken;
        }
        enqueue(taken);
        return null;
    }

    /**
     * Called by a worker that has caught up with a burst of work. It stands back so that more can gather: taking each
     * piece the moment it is added would drag the same cache lines from core to core every time.
     */
    public static void letBacklogGather() {
        Carrier carrier = CarrierPool.currentCarrier();
        if (carrier == null || !carrier.hasNext()) {
            Parking.spin(GATHER_NANOS);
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

    private static boolean sendScout(@Nullable Work with) {
        if (SCOUTING.get() || !SCOUTING.compareAndSet(false, true)) {
            return false;
        }
        try {
            scoutsWork = with;
            start(SCOUT);
        } catch (Throwable failure) {
            SCOUTING.set(false);
            throw failure;
        }
        return true;
    }

    private static @Nullable Work scout() {
        Work work = scoutsWork != null ? scoutsWork : BACKLOG.poll();
        scoutsWork = null;
        SCOUTING.set(false);
        if (!BACKLOG.isEmpty() && sendScout(null)) {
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
