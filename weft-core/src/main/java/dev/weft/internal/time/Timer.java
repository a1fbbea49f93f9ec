package dev.weft.internal.time;

import dev.weft.internal.util.WaitQueue;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Something to do at a deadline. The clock that holds the timer guards its fields. */
public abstract class Timer extends WaitQueue.Place<Timer> {
    long deadline;
    int sequence;
    int index = TimerHeap.ABSENT;

    /** Runs on the clock's thread, so it must be brief and run no user code. */
    public abstract void fire();

    /** Whether all it does is wake one sleeper. A virtual clock runs that one at once, as if it had never waited. */
    public boolean endsDelay() {
        return false;
    }

    /** How long until it is due, for a dump and without the clock's lock; {@code null} if it was never scheduled. */
    public final @Nullable Duration timeLeft(Clock clock) {
        return deadline == 0 ? null : Duration.ofNanos(Math.max(0, deadline - clock.now()));
    }
}
