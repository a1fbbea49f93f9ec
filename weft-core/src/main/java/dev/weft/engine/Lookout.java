package dev.weft.engine;

import java.util.concurrent.locks.LockSupport;

/**
 * Watches the carriers while any is awake. It frees a task that waits to run next behind one that keeps running, and
 * adds carriers while the present ones are stuck in file I/O, native calls or long computations.
 */
final class Lookout implements Runnable {
    private static final long ROUND_NANOS = 150_000;

    /** With every core busy a round only takes time from them, and a freed task has nowhere to go. */
    private static final long BUSY_ROUND_NANOS = 1_000_000;

    private static final long STUCK_NANOS = 2_000_000;

    /** Longer than the operating system leaves a ready thread without a core, or spares would excuse each other. */
    private static final long LONG_STUCK_NANOS = 100_000_000;

    /** Rounds with no carrier awake before the lookout sleeps too. Rousing it costs a system call. */
    private static final int QUIET_ROUNDS = 8;

    private final CarrierPool pool;
    private final Thread thread = Daemons.create("weft-lookout", this);
    private volatile boolean asleep;

    Lookout(CarrierPool pool) {
        this.pool = pool;
    }

    void start() {
        thread.start();
    }

    /** Called by a carrier that counts as awake. */
    void rouse() {
        if (asleep) {
            LockSupport.unpark(thread);
        }
    }

    @Override
    public void run() {
        int quiet = 0;
        while (true) {
            Thread.interrupted(); // a stray interrupt would keep park from parking
            int awake = pool.awakeCount();
            quiet = awake == 0 ? quiet + 1 : 0;
            if (quiet < QUIET_ROUNDS) {
                LockSupport.parkNanos(this, awake < pool.parallelism ? ROUND_NANOS : BUSY_ROUND_NANOS);
                look();
            } else {
                sleep();
                quiet = 0;
            }
        }
    }

    private void sleep() {
        asleep = true;
        if (pool.awakeCount() == 0) {
            LockSupport.park(this);
        }
        asleep = false;
        long now = System.nanoTime();
        for (Carrier carrier : pool.carriers()) {
            carrier.seenAt = now;
        }
    }

    private void look() {
        long now = System.nanoTime();
        int stuck = 0;
        int longStuck = 0;
        for (Carrier carrier : pool.carriers()) {
            int progress = carrier.progress();
            boolean moved = progress != carrier.seenProgress;
            if (moved || carrier.isIdle() || !carrier.isAlive()) {
                carrier.seenProgress = progress;
                carrier.seenAt = now;
            }
            if (carrier.hasNext() && (!moved || (pool.awakeCount() < pool.parallelism && carrier.keepsRunning()))) {
                carrier.shareNext();
            }
            stuck += now - carrier.seenAt >= STUCK_NANOS ? 1 : 0;
            longStuck += now - carrier.seenAt >= LONG_STUCK_NANOS ? 1 : 0;
        }
        pool.allowFor(stuck, longStuck);
        try {
            pool.reinforce();
        } catch (OutOfMemoryError tryNextRound) {
            // The present carriers go on, and so must the lookout.
        }
    }
}
