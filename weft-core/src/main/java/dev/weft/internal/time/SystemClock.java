package dev.weft.internal.time;

import dev.weft.internal.util.Daemons;
import dev.weft.internal.util.SpinLock;
import java.util.concurrent.locks.LockSupport;

/** Real time. Its timers fire on one daemon platform thread, so they fire even when every carrier is busy. */
public final class SystemClock extends SpinLock implements Clock {
    public static final SystemClock INSTANCE = new SystemClock();

    private final long origin = System.nanoTime();
    private final TimerHeap timers = new TimerHeap();
    private final Thread thread = Daemons.create("weft-timer", this::fireTimers);
    private boolean started;

    /**
     * When the thread will look at the timers again. It keeps this appointment even if the timer that made it is
     * cancelled, so a run of timeouts that do not expire wakes it once and not once each.
     */
    private long wakeAt = Long.MAX_VALUE;

    private SystemClock() {}

    /** Whether the caller is the timer thread, which must neither block nor run user code. */
    @SuppressWarnings("ReferenceEquality")
    public static boolean isTimerThread() {
        return Thread.currentThread() == INSTANCE.thread;
    }

    @Override
    public long now() {
        return System.nanoTime() - origin;
    }

    @Override
    public void schedule(Timer timer, long deadline) {
        boolean first;
        lock();
        try {
            timers.add(timer, deadline);
            if (deadline >= wakeAt) {
                return;
            }
            wakeAt = deadline;
            first = !started;
            started = true;
        } finally {
            unlock();
        }
        if (first) {
            thread.start();
        } else {
            LockSupport.unpark(thread);
        }
    }

    @Override
    public void cancel(Timer timer) {
        lock();
        try {
            timers.remove(timer);
        } finally {
            unlock();
        }
    }

    private void fireTimers() {
        while (true) {
            try {
                fireOrSleep();
            } catch (Throwable failure) {
                Daemons.reportUncaught(failure);
            }
        }
    }

    private void fireOrSleep() {
        long now = now();
        Timer due;
        long until;
        lock();
        try {
            due = timers.pollDue(now);
            if (due == null && wakeAt <= now) {
                wakeAt = timers.nextDeadline();
            }
            until = wakeAt;
        } finally {
            unlock();
        }
        if (due != null) {
            due.fire();
        } else {
            Thread.interrupted(); // a stray interrupt would keep park from parking
            if (until == Long.MAX_VALUE) {
                LockSupport.park(this);
            } else {
                LockSupport.parkNanos(this, until - now);
            }
        }
    }
}
