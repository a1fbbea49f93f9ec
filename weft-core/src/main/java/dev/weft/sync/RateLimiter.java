package dev.weft.sync;

import dev.weft.annotation.CheckReturnValue;
import dev.weft.annotation.Waits;
import dev.weft.internal.util.Arguments;
import dev.weft.internal.util.StackHeadroom;
import java.time.Duration;

/**
 * Limits how often something starts: no window of time as long as the period has more than the permits, wherever it
 * begins. They may all go at once, and each comes back one period after it was taken. Idle time saves up no more.
 *
 * <p>Waiters are served in order of arrival, and {@link #tryAcquire} does not overtake them. But one that cannot run, as
 * on a busy dispatcher, holds up those behind it for no more than a few milliseconds. It follows the clock of
 * {@code delay}, starts no thread or coroutine, and remembers one time for each permit that is out.
 */
public final class RateLimiter {
    private final RateQueue queue;

    private RateLimiter(RateQueue queue) {
        this.queue = queue;
    }

    /**
     * Makes a limiter with all its permits available.
     *
     * @throws IllegalArgumentException if {@code permits} or {@code period} is not positive
     */
    public static RateLimiter of(int permits, Duration period) {
        return new RateLimiter(
                new RateQueue(Arguments.atLeast(1, permits, "permits"), Arguments.positiveNanos(period, "period")));
    }

    /**
     * Takes a permit, waiting while there is none.
     *
     * <p>If the coroutine is cancelled first, no permit is taken, and those behind it move up.
     */
    @Waits
    public void acquire() {
        queue.acquire();
    }

    /** Takes a permit if one is available and nobody waits for it, and returns whether it did. It never waits. */
    @CheckReturnValue
    public boolean tryAcquire() {
        StackHeadroom.require();
        return queue.tryAcquire();
    }
}
