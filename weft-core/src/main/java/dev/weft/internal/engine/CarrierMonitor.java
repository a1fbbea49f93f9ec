package dev.weft.internal.engine;

import dev.weft.internal.time.SystemClock;
import dev.weft.internal.time.Timer;
import dev.weft.internal.util.FlightEvents;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * Looks at the carriers, on the timer thread, for as long as workers run. It decides which carriers keep the workers
 * that they wake. And it adds carriers while all are stuck in file I/O, native calls or long computations.
 *
 * <p>Whoever schedules a worker does that first and then reads {@link #WATCHING}. The monitor clears that first and
 * then looks for scheduled workers. So it never stops while one waits.
 */
final class CarrierMonitor extends Timer {
    /** While a worker may be waiting for the monitor. */
    private static final long SHORT_PERIOD_NANOS = 1_000_000;

    /** Otherwise. Each look wakes the timer thread, which a lightly loaded program would notice. */
    private static final long LONG_PERIOD_NANOS = 10_000_000;

    /** If hand-offs are further apart than this on average, waking another carrier is quicker than waiting. */
    private static final long HAND_OFF_NANOS = 50_000;

    /** One look without progress may be only a pause of the garbage collector. */
    private static final int STUCK_LOOKS = 2;

    private static final int MAX_ADDED = 256;

    private static final AtomicBoolean WATCHING = new AtomicBoolean();
    private static final CarrierMonitor INSTANCE = new CarrierMonitor();

    private final ForkJoinPool pool = Scheduler.pool();
    private long lastLook;
    private long steals;
    private int stuckLooks;

    /** By how much it has raised the parallelism. A carrier that was added goes on until it finds no more work. */
    private int added;

    private CarrierMonitor() {}

    static void watch() {
        if (!WATCHING.get() && WATCHING.compareAndSet(false, true)) {
            INSTANCE.lookIn(SHORT_PERIOD_NANOS);
        }
    }

    private void lookIn(long nanos) {
        lastLook = SystemClock.INSTANCE.now();
        SystemClock.INSTANCE.schedule(this, lastLook + nanos);
    }

    @Override
    public void fire() {
        long period = LONG_PERIOD_NANOS;
        try {
            period = look();
        } finally {
            if (period > 0) {
                lookIn(period);
            } else {
                stop();
            }
        }
    }

    /** Returns the time until the next look, or 0 if none is needed. */
    private long look() {
        long leastHandOffs = (SystemClock.INSTANCE.now() - lastLook) / HAND_OFF_NANOS;
        boolean moved = false;
        boolean running = false;
        boolean keeping = false;
        for (Carrier carrier : Scheduler.carriers()) {
            if (carrier != null) {
                moved |= carrier.hasMoved();
                running |= carrier.isRunningWorker();
                carrier.keepWokenIfMoreThan(leastHandOffs);
                keeping |= carrier.keepsWoken();
            }
        }
        boolean queued = Scheduler.hasQueuedTasks();
        boolean stuck = adjustCarriers(queued && !moved);
        if (queued) {
            Scheduler.wakeCarrier();
        }
        if (keeping || stuck) {
            return SHORT_PERIOD_NANOS;
        }
        // With no carrier free, even the JDK's thread that wakes the readers of sockets could be left in a queue.
        return moved || queued || (running && !Scheduler.hasFreeCarrier()) ? LONG_PERIOD_NANOS : 0;
    }

    private void stop() {
        WATCHING.set(false);
        boolean scheduled = Scheduler.hasQueuedTasks();
        for (Carrier carrier : Scheduler.carriers()) {
            scheduled |= carrier != null && carrier.hasNext();
        }
        if (scheduled) {
            watch();
        }
    }

    /** Returns whether carriers are stuck, or have been until now. */
    private boolean adjustCarriers(boolean workersStand) {
        long stealsBefore = steals;
        steals = pool.getStealCount();
        boolean stuck = workersStand && steals == stealsBefore; // a free carrier would have been woken, and stolen
        stuckLooks = stuck ? stuckLooks + 1 : 0;
        if (stuckLooks >= STUCK_LOOKS) {
            addCarrier();
        } else if (added > 0 && !stuck) {
            pool.setParallelism(Math.max(1, pool.getParallelism() - added));
            added = 0;
            return true;
        }
        return stuck;
    }

    /** The pool starts no thread while it has as many as its parallelism, even if some are blocked in system calls. */
    private void addCarrier() {
        int wanted = Math.max(pool.getParallelism(), pool.getActiveThreadCount()) + 1;
        if (wanted > pool.getParallelism() - added + MAX_ADDED) {
            return;
        }
        added += wanted - pool.setParallelism(wanted);
        if (FlightEvents.mayBeRecorded()) { // a worker records it, as the recorder takes locks
            Workers.execute(() -> FlightEvents.CarrierAdded.record(wanted));
        }
    }
}
