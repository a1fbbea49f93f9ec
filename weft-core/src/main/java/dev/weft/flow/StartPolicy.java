package dev.weft.flow;

import java.time.Duration;

/** The kinds of {@link SharingStarted}. */
final class StartPolicy {
    private StartPolicy() {}

    enum Once implements SharingStarted {
        EAGERLY,
        LAZILY
    }

    record WhileSubscribed(Duration stopTimeout, Duration replayExpiration) implements SharingStarted {
        static final Duration NEVER = Duration.ofSeconds(Long.MAX_VALUE);
    }
}
