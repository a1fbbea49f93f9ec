package dev.weft.internal.engine;

import dev.weft.internal.util.StackHeadroom;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinWorkerThread;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/** Ways for a thread to stand back briefly. */
public final class Parking {
    /** Waking a parked platform thread costs about this much, so a shorter wait is cheaper spent spinning. */
    private static final long SPIN_NANOS = Runtime.getRuntime().availableProcessors() > 1 ? 20_000 : 0;

    /** After this it offers its core, as the operating system likes to put a woken thread on its waker's. */
    private static final long KEEP_CORE_NANOS = 2_000;

    private static final int YIELDS_PER_DETOUR = 8192;
    private static final int WAITS_PER_DETOUR = 2048;

    /** 2 to the 64th over the golden ratio. */
    private static final long SCATTER = 0x9E3779B97F4A7C15L;

    private Parking() {}

    /** On a platform thread, spins for a moment in the hope that {@code done} spares it the parking. */
    public static void spinBriefly(BooleanSupplier done) {
        long start = System.nanoTime();
        for (long spun = 0; !done.getAsBoolean() && spun < SPIN_NANOS; spun = System.nanoTime() - start) {
            if (spun < KEEP_CORE_NANOS) {
                Thread.onSpinWait();
            } else {
                StackHeadroom.yieldThread();
            }
        }
    }

    /**
     * Called by a thread whose wait has ended. A carrier of the JDK's scheduler leaves a queue only when that is empty,
     * so threads that keep waking each other would starve all the other queues. Now and then this sends the caller to
     * one of two others, at random, so that each of them runs dry in turn.
     */
    public static void afterWait() {
        if (Thread.currentThread().isVirtual()) {
            detour(ThreadLocalRandom.current().nextInt(2 * WAITS_PER_DETOUR));
        }
    }

    /** As {@link #afterWait}, for a thread that has just begun: those that keep starting each other starve the rest too. */
    static void afterStart() {
        detour(lotOf(Thread.currentThread(), 2 * WAITS_PER_DETOUR));
    }

    private static void detour(int lot) {
        switch (lot) {
            case 0 -> StackHeadroom.parkNanos(1);
            case 1 -> StackHeadroom.yieldThread();
            default -> {}
        }
    }

    /** A number below the bound, as good as random. A new thread's first real one would cost two contended updates. */
    private static int lotOf(Thread thread, int bound) {
        return (int) Math.unsignedMultiplyHigh(thread.threadId() * SCATTER, bound);
    }

    /** Parks the calling thread. If it belongs to a {@link ForkJoinPool}, the pool may replace it meanwhile. */
    public static void parkReplaceably() {
        if (Thread.currentThread() instanceof ForkJoinWorkerThread) {
            blockReplaceably(LockSupport::park);
        } else {
            StackHeadroom.park();
        }
    }

    /** Makes the blocking call once, and tells the calling thread's {@link ForkJoinPool}, if it has one. */
    public static void blockReplaceably(Runnable call) {
        try {
            ForkJoinPool.managedBlock(new ForkJoinPool.ManagedBlocker() {
                @Override
                public boolean block() {
                    call.run();
                    return true;
                }

                @Override
                public boolean isReleasable() {
                    return false;
                }
            });
        } catch (InterruptedException | RejectedExecutionException noReplacement) {
            call.run(); // the pool is stopping, or has all the threads that it may have
        }
    }

    /** Lets other threads run, unless the scheduler is known to have none ready. */
    public static void yieldIfWanted() {
        if (ThreadLocalRandom.current().nextInt(YIELDS_PER_DETOUR) == 0) {
            StackHeadroom.parkNanos(1); // for the reason that afterWait gives
        } else if (!Scheduler.IS_TUNED || Scheduler.prepareToYield()) {
            StackHeadroom.yieldThread();
        }
    }
}
