package dev.weft.internal.util;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;

/**
 * A lock for a few instructions, meant to be extended so that it costs no object of its own.
 *
 * <p>It has no queue. A queueing lock hands itself to a chosen successor, and if that is a virtual thread with no free
 * carrier, the timer thread behind it waits too. It is not reentrant, and its holder must never run user code.
 */
public class SpinLock {
    private static final VarHandle HELD = Handles.field(MethodHandles.lookup(), "held", boolean.class);
    private static final int SPINS = 12;
    private static final int YIELDS = 4;
    private static final long PAUSE_NANOS = 20_000;

    private volatile boolean held;

    public final void lock() {
        if (!HELD.compareAndSet(this, false, true)) {
            contend();
        }
    }

    public final void unlock() {
        HELD.setRelease(this, false);
    }

    /** Backs off further each time, so that the holder keeps its cache line and, if it lost its core, gets one. */
    private void contend() {
        boolean interrupted = false;
        for (int attempt = 0; held || !HELD.compareAndSet(this, false, true); attempt++) {
            if (attempt < SPINS) {
                for (int pauses = 2 << Math.min(attempt, 5); pauses > 0; pauses--) {
                    Thread.onSpinWait();
                }
            } else if (attempt < SPINS + YIELDS) {
                StackHeadroom.yieldThread();
            } else {
                // The flag would cancel every pause, and virtual threads that only yield can starve the holder.
                interrupted |= Thread.currentThread().isVirtual() && Thread.interrupted();
                StackHeadroom.parkNanos(PAUSE_NANOS);
                attempt = SPINS;
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }
}
