package dev.weft.internal.time;

import dev.weft.internal.util.StackHeadroom;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Real time in ticks of 50 ms, for the ages of jobs. Reading the real clock would add a quarter to the cost of a launch.
 *
 * <p>The first reader of a tick sets a timer for its end. So nothing wakes while nobody reads.
 */
public final class CoarseClock extends Timer {
    private static final long TICK_NANOS = 50_000_000;
    private static final int ENDED = 0;
    private static final AtomicInteger TICK = new AtomicInteger(ENDED);
    private static final CoarseClock END_OF_TICK = new CoarseClock();

    private CoarseClock() {}

    public static int now() {
        int tick = TICK.getOpaque();
        return tick != ENDED ? tick : beginTick();
    }

    /** The time from one tick to a later one. It is right for three years. */
    public static Duration between(int earlier, int later) {
        return Duration.ofNanos(Math.max(0, later - earlier) * TICK_NANOS);
    }

    private static int beginTick() {
        StackHeadroom.require();
        int tick = read();
        if (tick != ENDED && TICK.compareAndSet(ENDED, tick)) {
            SystemClock.INSTANCE.schedule(END_OF_TICK, SystemClock.INSTANCE.deadlineAfter(TICK_NANOS));
        }
        return tick;
    }

    /** The present tick, for a caller that can afford the real clock. */
    public static int read() {
        return (int) (SystemClock.INSTANCE.now() / TICK_NANOS + 1);
    }

    @Override
    public void fire() {
        TICK.set(ENDED);
    }
}
