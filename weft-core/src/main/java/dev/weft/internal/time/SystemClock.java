package dev.weft.internal.time;

import dev.weft.internal.util.Daemons;
import dev.weft.internal.util.SpinLock;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.locks.LockSupport;

/** Real time. Its timers fire on one daemon platform thread, so they fire even when every carrier is busy. */
public final class SystemClock extends SpinLock implements Clock {
    public static final SystemClock INSTANCE = new SystemClock();

    /** How many due timers the thread takes under one lock. Busy carriers would seldom let it have that. */
    private static final int BATCH = 64;

    private final Queue<Timer> due = new ArrayDeque<>(BATCH);
    private final long origin = System.nanoTime();
    private final TimerQueue timers = new TimerQueue();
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
        long until;
        lock();
        try {
            while (due.size() < BATCH && timers.pollDue(now) instanceof Timer timer) {
                due.add(timer);
            }
            if (due.isEmpty() && wakeAt <= now) {
                wakeAt = timers.nextDeadline();
            }
            until = wakeAt;
        } finally {
            unlock();
        }
        if (!due.isEmpty()) {
            while (due.poll() instanceof Timer timer) {
                timer.fire();
            }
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
