package dev.weft.engine;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Reads a timer for a dump, without its clock's lock. */
public final class TimeLeft {
    private TimeLeft() {}

    /** How long until the timer is due; {@code null} if it was never scheduled. */
    public static @Nullable Duration of(Timer timer, Clock clock) {
        return timer.deadline == 0 ? null : Duration.ofNanos(Math.max(0, timer.deadline - clock.now()));
    }
}
