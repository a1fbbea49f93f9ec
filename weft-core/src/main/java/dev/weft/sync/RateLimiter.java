package dev.weft.sync;

import dev.weft.internal.kernel.Environment;
import dev.weft.internal.kernel.Strand;
import dev.weft.internal.time.Clock;
import dev.weft.internal.util.Arguments;
import dev.weft.internal.util.RingQueue;
import dev.weft.internal.util.SpinLock;
import dev.weft.internal.util.StackHeadroom;
import dev.weft.internal.waits.Delay;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * Limits how often something starts: no window of time as long as the period has more than the permits, wherever it
 * begins. They may all go at once, and each comes back one period after it was taken. Idle time saves up no more.
 *
 * <p>Waiters are served in order of arrival, and {@link #tryAcquire} does not overtake them. It follows the clock of
 * {@code delay}, starts no thread or coroutine, and remembers one time for each permit that is out.
 */
public final class RateLimiter {
    private final Grants grants;

    /** Held by the first waiter while it waits for a permit to come back. The others queue for it. */
    private final Semaphore front = new Semaphore(1);

    private RateLimiter(Grants grants) {
        this.grants = grants;
    }

    /**
     * Makes a limiter with all its permits available.
     *
     * @throws IllegalArgumentException if {@code permits} or {@code period} is not positive
     */
    public static RateLimiter of(int permits, Duration period) {
        return new RateLimiter(
                new Grants(Arguments.atLeast(1, permits, "permits"), Arguments.positiveNanos(period, "period")));
    }

    /**
     * Takes a permit, waiting while there is none.
     *
     * <p>If the coroutine is cancelled first, no permit is taken, and those behind it move up.
     */
    public void acquire() {
        Strand.checkActive();
        if (tryAcquire()) {
            return;
        }
        grants.countWaiters(1);
        try {
            front.withPermit(this::awaitPermit);
        } finally {
            grants.countWaiters(-1);
        }
    }

    private void awaitPermit() {
        long nanos = 0;
        do {
            Delay.sleep(nanos);
            nanos = grants.take(true);
        } while (nanos > 0);
    }

    /** Takes a permit if one is available and nobody waits for it, and returns whether it did. It never waits. */
    public boolean tryAcquire() {
        StackHeadroom.require();
        return grants.take(false) == 0;
    }

    /** When each permit that is out was taken. The lock guards all of it. */
    private static final class Grants extends SpinLock {
        private final int permits;
        private final long periodNanos;
        private final RingQueue<Long> times = new RingQueue<>();
        private int waiters;
        private @Nullable Clock clock;
        private long offset;

        Grants(int permits, long periodNanos) {
            this.permits = permits;
            this.periodNanos = periodNanos;
        }

        void countWaiters(int change) {
            lock();
            waiters += change;
            unlock();
        }

        /** Takes a permit and returns zero, or else returns how long to wait. */
        long take(boolean firstInLine) {
            Clock ofCaller = Environment.current().clock();
            lock();
            try {
                if (waiters > 0 && !firstInLine) {
                    return Long.MAX_VALUE;
                }
                long now = now(ofCaller);
                while (!times.isEmpty() && now - times.get(0) >= periodNanos) {
                    times.remove();
                }
                if (times.size() == permits) {
                    return periodNanos - (now - times.get(0));
                }
                times.add(now);
                return 0;
            } finally {
                unlock();
            }
        }

        /** A limiter may outlive a test and its clock. Its time then goes on from where that clock stopped. */
        @SuppressWarnings("ReferenceEquality")
        private long now(Clock ofCaller) {
            if (clock != ofCaller) {
                offset += (clock == null ? 0 : clock.now()) - ofCaller.now();
                clock = ofCaller;
            }
            return ofCaller.now() + offset;
        }
    }
}
