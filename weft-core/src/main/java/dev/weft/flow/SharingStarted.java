package dev.weft.flow;

import static dev.weft.internal.util.Arguments.nonNegativeNanos;

import dev.weft.flow.internal.hot.StartPolicy;
import java.time.Duration;

/** When {@link Flow#shareIn} and {@link Flow#stateIn} collect their source. */
public sealed interface SharingStarted permits StartPolicy.Once, StartPolicy.WhileSubscribed {
    /** At once, and until the scope is cancelled. Values from before the first subscriber survive only as replay. */
    SharingStarted EAGERLY = StartPolicy.Once.EAGERLY;

    /** From the first subscriber on, and until the scope is cancelled. */
    SharingStarted LAZILY = StartPolicy.Once.LAZILY;

    /** While there is a subscriber, afresh each time. The replay cache is kept in between. */
    static SharingStarted whileSubscribed() {
        return whileSubscribed(Duration.ZERO);
    }

    /** As {@link #whileSubscribed()}, but the source stops only when there has been no subscriber for this long. */
    static SharingStarted whileSubscribed(Duration stopTimeout) {
        return whileSubscribed(stopTimeout, StartPolicy.WhileSubscribed.NEVER);
    }

    /**
     * As {@link #whileSubscribed(Duration)}, and {@code replayExpiration} after the stop the replay cache is emptied,
     * or the state goes back to its initial value.
     *
     * @throws IllegalArgumentException if a duration is negative
     */
    static SharingStarted whileSubscribed(Duration stopTimeout, Duration replayExpiration) {
        nonNegativeNanos(stopTimeout, "stopTimeout");
        nonNegativeNanos(replayExpiration, "replayExpiration");
        return new StartPolicy.WhileSubscribed(stopTimeout, replayExpiration);
    }
}
