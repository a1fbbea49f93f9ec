package dev.weft.test;

import dev.weft.internal.engine.ThreadSlot;
import dev.weft.internal.kernel.job.JobNode;
import dev.weft.internal.time.Clock;
import dev.weft.internal.time.Timer;
import dev.weft.internal.time.TimerQueue;
import dev.weft.internal.util.SpinLock;
import dev.weft.test.Pause.Until;
import dev.weft.test.ReadyQueue.Entry;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A test's only turn, and its clock.
 *
 * <p>It has no thread. Whoever gives the turn back decides what happens next, so the clock moves only while nobody
 * runs, and a coroutine inside a blocking call still counts as running. The exception is one that the {@link BlockingWatch}
 * has {@linkplain #setAside set aside}.
 */
final class Scheduler extends SpinLock {
    private final ReadyQueue ready;
    private final TimerQueue timers = new TimerQueue();
    private final Set<Timer> backgroundTimers = new HashSet<>();

    /** The newest has the say, as the older ones are waiting for it among others. */
    private final Deque<Pause> pauses = new ArrayDeque<>();

    private volatile long now;

    final InstantSource instantSource = () -> Instant.EPOCH.plusNanos(now);

    /** Somebody holds the turn, or is deciding who gets it. */
    private boolean busy;

    /** The turn that was granted last, until it is given back. */
    private volatile @Nullable Lease holder;

    /** The turns of the coroutines that are blocked while the others go on. */
    private final List<Lease> aside = new ArrayList<>();

    /** While above zero, the clock stands still. */
    private int holds;

    private int readyInForeground;

    /** Whether a timer has fired that is no delay. */
    private volatile boolean hasTimedOut;

    /** The thread that is waking a coroutine which need not queue, and then that coroutine. */
    private @Nullable Thread wakingFirst;

    private @Nullable Entry first;

    Scheduler(ReadyQueue ready) {
        this.ready = ready;
    }

    long now() {
        return now;
    }

    boolean hasTimedOut() {
        return hasTimedOut;
    }

    Clock clock(boolean background) {
        return new Clock() {
            @Override
            public long now() {
                return now;
            }

            @Override
            public void schedule(Timer timer, long deadline) {
                change(() -> {
                    timers.add(timer, deadline);
                    if (background) {
                        backgroundTimers.add(timer);
                    }
                });
            }

            @Override
            public void cancel(Timer timer) {
                change(() -> {
                    timers.remove(timer);
                    forget(timer);
                });
            }
        };
    }

    @SuppressWarnings("ReferenceEquality")
    void enqueue(Entry entry) {
        change(() -> {
            if (wakingFirst == Thread.currentThread() && first == null) {
                first = entry;
            } else {
                addReady(entry);
            }
        });
    }

    private void addReady(Entry entry) {
        ready.add(entry);
        readyInForeground += entry.dispatcher().background ? 0 : 1;
    }

    /** Lets the others run. The caller is a coroutine of this test, so it holds the turn. */
    void pause(Until until, long limit) {
        var pause = new Pause(this, until, limit);
        change(() -> pauses.push(pause));
        pause.await();
        pause.ensureActive();
    }

    void remove(Pause pause) {
        change(() -> pauses.remove(pause));
    }

    void holdClock() {
        change(() -> holds++);
    }

    void releaseClock() {
        change(() -> holds--);
    }

    /** Makes a change under the lock. If everything stood still, it may be what gets the test going again. */
    private void change(Runnable change) {
        boolean wasIdle;
        lock();
        try {
            change.run();
            wasIdle = !busy;
            busy = true;
        } finally {
            unlock();
        }
        if (wasIdle) {
            advance();
        }
    }

    @Nullable
    Lease holder() {
        return holder;
    }

    /** Lets the others go on while the holder of that turn is blocked. Does nothing if it has been given back since. */
    @SuppressWarnings("ReferenceEquality")
    void setAside(Lease lease, JobNode blocked, Thread thread) {
        lock();
        boolean stillHeld = holder == lease;
        if (stillHeld) {
            lease.blockIn(blocked, thread);
            aside.add(lease);
            holder = null;
        }
        unlock();
        if (stillHeld) {
            advance();
        }
    }

    /** Whether the thread's coroutine is one of those that are set aside. */
    boolean isAside(Thread thread) {
        lock();
        try {
            return aside.stream().anyMatch(lease -> lease.isBlockedOn(thread));
        } finally {
            unlock();
        }
    }

    /** A coroutine that was set aside may give back its turn while another holds the present one. */
    @SuppressWarnings("ReferenceEquality")
    void giveBack(Lease lease) {
        boolean decides;
        lock();
        try {
            decides = holder == lease || !busy;
            if (holder == lease) {
                holder = null;
            } else {
                aside.remove(lease);
            }
            for (int i = 0; i < lease.behind.size(); i++) {
                addReady(lease.behind.get(i));
            }
            busy = true;
        } finally {
            unlock();
        }
        if (decides) {
            advance();
        }
    }

    private void advance() {
        while (true) {
            Object step;
            lock();
            try {
                step = nextStep();
                while (step instanceof Entry entry) {
                    step = isBehindBlocked(entry) ? nextStep() : lease(new Lease(this, entry));
                }
                busy = step != null;
            } finally {
                unlock();
            }
            switch (step) {
                case Lease lease -> {
                    lease.grant();
                    return;
                }
                case Pause pause -> pause.complete(pause);
                case Timer timer -> fire(timer);
                case null, default -> {
                    return;
                }
            }
        }
    }

    /** A coroutine to run, a pause to end or a timer to fire, moving the clock if need be; or nothing. */
    private @Nullable Object nextStep() {
        wakingFirst = null;
        for (int i = 0; i < aside.size(); i++) {
            if (aside.get(i).hasWoken()) {
                return lease(aside.remove(i));
            }
        }
        Entry woken = first;
        if (woken != null) {
            first = null;
            return woken;
        }
        Pause pause = pauses.peek();
        while (true) {
            boolean timerDue = timers.nextDeadline() <= now;
            if (pause != null && isOver(pause, timerDue)) {
                wakingFirst = Thread.currentThread();
                return pauses.pop();
            }
            if (timerDue && ready.timerGoesFirst()) {
                return takeTimer();
            }
            if (!ready.isEmpty()) {
                return takeReady(pause);
            }
            long next = Math.min(
                    timers.nextDeadline(), pause != null && pause.until == Until.TIME ? pause.limit : Long.MAX_VALUE);
            if (holds > 0 || next == Long.MAX_VALUE) {
                return null;
            }
            now = next;
        }
    }

    private Lease lease(Lease next) {
        holder = next;
        return next;
    }

    /** A coroutine that blocks keeps the turn of a serial dispatcher, here as outside tests. */
    private boolean isBehindBlocked(Entry entry) {
        for (Lease lease : aside) {
            if (lease.excludes(entry)) {
                return lease.behind.add(entry);
            }
        }
        return false;
    }

    private boolean isOver(Pause pause, boolean timerDue) {
        return switch (pause.until) {
            case QUIET -> (ready.isEmpty() && !timerDue) || pause.turnsUsed >= pause.limit;
            case TIME -> now >= pause.limit;
            case IDLE -> readyInForeground == 0 && timers.size() == backgroundTimers.size() && holds == 0;
        };
    }

    private @Nullable Timer takeTimer() {
        Timer timer = timers.pollDue(now);
        if (timer != null) {
            forget(timer);
            if (!timer.endsDelay()) {
                hasTimedOut = true;
            }
            wakingFirst = timer.endsDelay() && ready.sleeperGoesFirst() ? Thread.currentThread() : null;
        }
        return timer;
    }

    private Entry takeReady(@Nullable Pause pause) {
        Entry entry = ready.remove();
        readyInForeground -= entry.dispatcher().background ? 0 : 1;
        if (pause != null) {
            pause.turnsUsed++;
        }
        return entry;
    }

    private void forget(Timer timer) {
        if (!backgroundTimers.isEmpty()) {
            backgroundTimers.remove(timer);
        }
    }

    /** The calling thread is in the middle of a wait, so whatever a timeout sets off must not see its coroutine. */
    private static void fire(Timer timer) {
        if (timer.endsDelay()) {
            timer.fire();
        } else {
            ThreadSlot.runEmpty(timer::fire);
        }
    }
}
