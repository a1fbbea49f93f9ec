package dev.weft.engine;

import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The pool of reusable virtual threads. Work that may run in parallel waits in a {@link Batch} if it was launched on a
 * carrier of the tuned scheduler, and otherwise in the {@link Backlog}.
 */
public final class Workers {
    private static final long GATHER_NANOS = 5_000;

    static final Backlog BACKLOG = new Backlog(Workers::start);

    /** Those for which their carrier had no room. */
    private static final IdleWorkers IDLE = new IdleWorkers(1024);

    private static final SpinLock IDLE_LOCK = new SpinLock();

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
        if (!CarrierPool.launch(work)) {
            BACKLOG.add(work);
        }
    }

    /** Takes the calling worker's next work, if it is of the wanted kind. The caller must perform it without delay. */
    public static @Nullable Work pollIf(Predicate<Work> wanted) {
        Worker worker = Worker.current();
        return worker != null ? worker.pollIf(wanted) : BACKLOG.pollIf(wanted);
    }

    /**
     * Called by a worker that has caught up with a burst of work. It stands back so that more can gather: taking each
     * piece the moment it is added would drag the same cache lines from core to core every time.
     */
    public static void letBacklogGather() {
        Worker worker = Worker.current();
        if (worker == null || !(worker.hasBatch() || CarrierPool.hasOtherWork())) {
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

    /** Returns false if there are enough idle workers, and this one should end. */
    static boolean offerIdle(Worker worker) {
        Carrier carrier = CarrierPool.currentCarrier();
        if (carrier != null && carrier.idleWorkers != null && carrier.idleWorkers.offer(worker)) {
            return true;
        }
        IDLE_LOCK.lock();
        boolean wanted = IDLE.offer(worker);
        IDLE_LOCK.unlock();
        return wanted;
    }

    private static @Nullable Worker pollIdle() {
        Carrier carrier = CarrierPool.currentCarrier();
        if (carrier != null && carrier.idleWorkers != null && carrier.idleWorkers.poll() instanceof Worker own) {
            return own;
        }
        IDLE_LOCK.lock();
        Worker worker = IDLE.poll();
        IDLE_LOCK.unlock();
        return worker;
    }
}
