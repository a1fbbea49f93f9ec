package dev.weft.sync;

import dev.weft.internal.kernel.job.Environment;
import dev.weft.internal.kernel.runner.CoroutineRunner;
import dev.weft.internal.kernel.runner.Waiter;
import dev.weft.internal.time.Clock;
import dev.weft.internal.time.Timer;
import dev.weft.internal.util.RingQueue;
import dev.weft.internal.util.SpinLock;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * The permits and the waiters of a {@link RateLimiter}. The lock guards all of it.
 *
 * <p>A permit is never handed over: a waiter is woken, and takes it when it runs. So the times in here are those at which
 * work really began. If the waiter does not come soon, those behind it are woken too, and it keeps its place in case
 * they have taken everything.
 */
@SuppressWarnings("ReferenceEquality")
final class RateQueue extends SpinLock {
    /** How long woken waiters have to come. Then twice as many are woken, so that a row of stuck ones is soon passed. */
    private static final long PATIENCE_NANOS = 10_000_000;

    private final int permits;
    private final long periodNanos;

    /** When each permit that is out was taken. */
    private final RingQueue<Long> times = new RingQueue<>();

    /** Those who have not been woken. */
    private final NavigableSet<Wait> sleeping = new TreeSet<>(Comparator.comparingLong(wait -> wait.place));

    /** The callers of {@link #acquire} that have a place, woken or not. */
    private int waiters;

    private long nextPlace;

    /** How many were last woken at once; zero after one has come. */
    private int lastWoken;

    /** Set while anybody sleeps. Any other alarm that rings is ignored. */
    private @Nullable Alarm alarm;

    private @Nullable Alarm scheduled;

    private @Nullable Clock clock;
    private long offset;

    RateQueue(int permits, long periodNanos) {
        this.permits = permits;
        this.periodNanos = periodNanos;
    }

    boolean tryAcquire() {
        Clock ofCaller = Environment.current().clock();
        lock();
        try {
            return waiters == 0 && take(ofCaller);
        } finally {
            unlock();
        }
    }

    void acquire() {
        CoroutineRunner runner = CoroutineRunner.checkActive();
        Clock ofCaller = Environment.current().clock();
        Wait wait;
        lock();
        try {
            if (waiters == 0 && take(ofCaller)) {
                return;
            }
            wait = sleep(runner, ofCaller, nextPlace++);
            waiters++;
        } finally {
            unlock();
        }
        try {
            while (true) {
                updateAlarm();
                wait.await();
                wait.ensureActive();
                if (!(takeOrSleep(runner, wait) instanceof Wait again)) {
                    return;
                }
                wait = again;
            }
        } finally {
            leave(wait);
        }
    }

    private @Nullable Wait takeOrSleep(@Nullable CoroutineRunner runner, Wait last) {
        lock();
        try {
            return take(last.clock) ? null : sleep(runner, last.clock, last.place);
        } finally {
            unlock();
        }
    }

    private Wait sleep(@Nullable CoroutineRunner runner, Clock ofCaller, long place) {
        var wait = new Wait(runner, ofCaller, place);
        sleeping.add(wait);
        if (alarm == null) {
            alarm = nextAlarm(); // if a permit is free, it is for somebody who has been woken
        }
        return wait;
    }

    /** The turn of one that was woken passes to the next. */
    private void leave(Wait last) {
        List<Wait> toWake = List.of();
        lock();
        try {
            waiters--;
            if (!sleeping.remove(last) || sleeping.isEmpty()) {
                lastWoken = 0;
                toWake = serve();
            }
        } finally {
            unlock();
        }
        toWake.forEach(Wait::wake);
        updateAlarm();
    }

    private void ring(Alarm rung) {
        List<Wait> toWake;
        lock();
        try {
            toWake = rung == alarm ? serve() : List.of();
        } finally {
            unlock();
        }
        toWake.forEach(Wait::wake);
        updateAlarm();
    }

    /** Claims the first sleepers if there is a permit, and chooses the alarm for the rest. */
    private List<Wait> serve() {
        boolean free = !sleeping.isEmpty() && nanosUntilFree(sleeping.first().clock) == 0;
        int wanted = free ? Math.clamp(2L * lastWoken, 1, sleeping.size()) : 0;
        List<Wait> claimed = new ArrayList<>();
        while (claimed.size() < wanted && sleeping.pollFirst() instanceof Wait next) {
            if (next.claim(this)) {
                claimed.add(next);
            }
        }
        lastWoken = claimed.size();
        alarm = sleeping.isEmpty() ? null : nextAlarm();
        return claimed;
    }

    private Alarm nextAlarm() {
        Clock on = sleeping.first().clock;
        long nanos = nanosUntilFree(on);
        return new Alarm(on, on.deadlineAfter(nanos > 0 ? nanos : PATIENCE_NANOS));
    }

    /** Tells the clocks of a new alarm. That needs the lock to be free, as a virtual clock may ring it at once. */
    private void updateAlarm() {
        lock();
        Alarm old = scheduled;
        Alarm next = alarm;
        scheduled = next;
        unlock();
        if (old != null && old != next) {
            old.clock.cancel(old);
        }
        if (next != null && old != next && next.due != Long.MAX_VALUE) {
            next.clock.schedule(next, next.due);
        }
    }

    private boolean take(Clock ofCaller) {
        boolean free = nanosUntilFree(ofCaller) == 0;
        if (free) {
            times.add(now(ofCaller));
        }
        return free;
    }

    private long nanosUntilFree(Clock ofCaller) {
        long now = now(ofCaller);
        while (!times.isEmpty() && now - times.get(0) >= periodNanos) {
            times.remove();
        }
        return times.size() < permits ? 0 : periodNanos - (now - times.get(0));
    }

    /** A limiter may outlive a test and its clock. Its time then goes on from where that clock stopped. */
    private long now(Clock ofCaller) {
        if (clock != ofCaller) {
            offset += (clock == null ? 0 : clock.now()) - ofCaller.now();
            clock = ofCaller;
        }
        return ofCaller.now() + offset;
    }

    private static final class Wait extends Waiter {
        final Clock clock;
        final long place;

        Wait(@Nullable CoroutineRunner runner, Clock clock, long place) {
            super(runner);
            this.clock = clock;
            this.place = place;
        }

        @Override
        protected String describe() {
            return "a permit of a rate limiter";
        }
    }

    private final class Alarm extends Timer {
        final Clock clock;
        final long due;

        Alarm(Clock clock, long due) {
            this.clock = clock;
            this.due = due;
        }

        @Override
        public void fire() {
            ring(this);
        }
    }
}
