package dev.weft.internal.engine;

import dev.weft.internal.util.StackHeadroom;
import java.util.concurrent.locks.LockSupport;

/** Holds one thread until another opens it. */
public class Latch {
    private final Thread waiter;
    private volatile boolean open;

    /** A latch for the calling thread. */
    public Latch() {
        this(Thread.currentThread());
    }

    public Latch(Thread waiter) {
        this.waiter = waiter;
    }

    public final boolean isOpen() {
        return open;
    }

    public final void open() {
        open = true;
        LockSupport.unpark(waiter);
    }

    /** Waits until the latch is open. An interrupt does not end the wait, and is still set afterwards. */
    public final void pass() {
        if (!waiter.isVirtual()) {
            Parking.spinBriefly(() -> open);
        }
        boolean interrupted = false;
        while (!open) {
            block();
            if (Thread.interrupted()) {
                interrupted = true;
                onInterrupt();
            }
        }
        if (interrupted) {
            waiter.interrupt();
        }
    }

    protected void block() {
        StackHeadroom.park();
    }

    protected void onInterrupt() {}
}
