package dev.weft.internal;

import dev.weft.TimedOutException;
import dev.weft.engine.Clock;
import dev.weft.engine.Timer;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** The job of a {@code withTimeout}. */
final class TimedScope extends Scope {
    final Duration timeout;

    /** Whether to return {@code null} in place of throwing. */
    final boolean quiet;

    private final Timer timer = new Timer() {
        @Override
        public void fire() {
            expire();
        }
    };

    private volatile boolean expired;

    TimedScope(@Nullable JobNode parent, Context context, Duration timeout, boolean quiet) {
        super(parent, context, 0);
        this.timeout = timeout;
        this.quiet = quiet;
    }

    @Override
    void open(Strand strand) {
        Clock clock = context().clock();
        long deadline = clock.deadlineAfter(Arguments.nanos(timeout, "timeout"));
        if (deadline != Long.MAX_VALUE) {
            clock.schedule(timer, deadline);
        }
    }

    @Override
    void close(Strand strand) {
        context().clock().cancel(timer);
    }

    private void expire() {
        if (!isCancelled()) {
            expired = true;
            cancel("a timeout expired");
        }
    }

    boolean hasExpired() {
        return expired;
    }

    static TimedOutException failure(Duration timeout) {
        return new TimedOutException("Timed out after " + Durations.format(timeout));
    }
}
