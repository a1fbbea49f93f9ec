package dev.weft.flow.internal.hot;

import dev.weft.flow.SharingStarted;
import java.time.Duration;

/** The kinds of {@link SharingStarted}. */
public final class StartPolicy {
    private StartPolicy() {}

    public enum Once implements SharingStarted {
        EAGERLY,
        LAZILY
    }

    public record WhileSubscribed(Duration stopTimeout, Duration replayExpiration) implements SharingStarted {
        public static final Duration NEVER = Duration.ofSeconds(Long.MAX_VALUE);
    }
}
