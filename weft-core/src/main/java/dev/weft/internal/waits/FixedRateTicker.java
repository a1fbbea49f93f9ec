package dev.weft.internal.waits;

import dev.weft.internal.kernel.runner.CoroutineRunner;
import dev.weft.internal.time.Clock;

/** Ticks at a fixed rate on the calling coroutine's clock, and skips the ticks that have gone by unheard. */
public final class FixedRateTicker {
    private final Clock clock = CoroutineRunner.currentContext().clock();
    private final long first;
    private final long period;
    private long next;

    public FixedRateTicker(long initialDelayNanos, long periodNanos) {
        this.first = clock.deadlineAfter(initialDelayNanos);
        this.period = periodNanos;
    }

    /** Waits for the next tick and returns its number, from 0. */
    public long awaitTick() {
        long sinceFirst = clock.now() - first;
        long tick = next == 0 ? 0 : Math.max(next, Math.ceilDiv(sinceFirst, period));
        boolean never = first == Long.MAX_VALUE || tick > Long.MAX_VALUE / period;
        Delay.sleep(never ? Long.MAX_VALUE : tick * period - sinceFirst);
        next = tick + 1;
        return tick;
    }
}
