package dev.weft.internal.engine;

import dev.weft.internal.util.Daemons;
import java.util.Arrays;
import java.util.concurrent.locks.LockSupport;

/**
 * Watches the carriers while any is awake. It frees a task that waits to run next behind one that keeps running, and
 * adds carriers while the present ones are stuck in file I/O, native calls or long computations.
 */
final class CarrierMonitor implements Runnable {
    /** Rounds start out short, and grow while they find nothing to do: each takes time from a carrier. */
    private static final long MIN_ROUND_NANOS = 125_000;

    private static final long MAX_ROUND_NANOS = 1_000_000;

    /** Behind tasks that take longer than this on average, waking another carrier is quicker than waiting. */
    private static final long LONG_TASK_NANOS = 50_000;

    /** For how long such a carrier then shares what it wakes without being asked, at most. */
    private static final long SHARING_NANOS = 10_000_000;

    private static final long STUCK_NANOS = 2_000_000;

    /** Longer than the operating system leaves a ready thread without a core, or spares would excuse each other. */
    private static final long LONG_STUCK_NANOS = 100_000_000;

    /** Rounds with no carrier awake before the carrier monitor sleeps too. Rousing it costs a system call. */
    private static final int QUIET_ROUNDS = 8;

    private final CarrierPool pool;
    private final Thread thread = Daemons.create("weft-lookout", this);
    private volatile boolean asleep;
    /** How many carriers have long been on one task, such as a read from a pipe. They need no watching. */
    private int blocked;

    private long lookedAt = System.nanoTime();

    CarrierMonitor(CarrierPool pool) {
        this.pool = pool;
    }

    void start() {
        thread.start();
    }

    /** Called by a carrier that counts as awake. */
    void rouse() {
        if (asleep) {
            asleep = false;
            LockSupport.unpark(thread);
        }
    }

    @Override
    public void run() {
        int quiet = 0;
        long round = MIN_ROUND_NANOS;
        while (true) {
            Thread.interrupted(); // a stray interrupt would keep park from parking
            quiet = pool.awakeCount() == blocked ? quiet + 1 : 0;
            if (quiet < QUIET_ROUNDS) {
                LockSupport.parkNanos(this, round);
                round = Math.min(round * 2, MAX_ROUND_NANOS);
                lookIfThereIsMemory();
            } else {
                sleep();
                quiet = 0;
                round = MIN_ROUND_NANOS;
            }
        }
    }

    private void sleep() {
        asleep = true;
        if (blocked > 0) {
            LockSupport.parkNanos(this, MAX_ROUND_NANOS); // run-next slots are filled without a fence
        }
        if (pool.awakeCount() == blocked
                && !pool.hasQueuedWork()
                && Arrays.stream(pool.carriers()).noneMatch(Carrier::hasNext)
                && asleep) {
            LockSupport.park(this);
        }
        asleep = false;
        long now = System.nanoTime();
        for (Carrier carrier : pool.carriers()) {
            carrier.seenAt += now - lookedAt;
        }
        lookedAt = now;
    }

    private void lookIfThereIsMemory() {
        try {
            look();
        } catch (OutOfMemoryError tryNextRound) {
            // The present carriers go on, and so must the carrier monitor.
        }
    }

    private void look() {
        long now = System.nanoTime();
        int stuck = 0;
        int longStuck = 0;
        for (Carrier carrier : pool.carriers()) {
            int progress = carrier.progress();
            int switches = progress - carrier.seenProgress;
            if (switches != 0 || carrier.isIdle() || !carrier.isAlive()) {
                carrier.seenProgress = progress;
                carrier.seenAt = now;
            }
            boolean slow = switches * LONG_TASK_NANOS < now - lookedAt;
            if (slow && carrier.hasNext()) {
                carrier.shareNext();
                carrier.sharingSince = now;
                carrier.sharing = true;
            } else if (carrier.sharing && (!slow || now - carrier.sharingSince > SHARING_NANOS)) {
                carrier.sharing = false;
            }
            if (now - carrier.seenAt >= STUCK_NANOS) {
                stuck++;
                carrier.shareAll();
            }
            longStuck += now - carrier.seenAt >= LONG_STUCK_NANOS ? 1 : 0;
        }
        lookedAt = now;
        blocked = longStuck;
        pool.allowFor(stuck, longStuck);
        pool.reinforce();
    }
}
