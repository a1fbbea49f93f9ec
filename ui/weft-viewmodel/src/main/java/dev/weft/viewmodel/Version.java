package dev.weft.viewmodel;

import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * A value, and when it was first set or computed.
 *
 * @param <T> the value
 */
record Version<T extends @Nullable Object>(T value, long time) {
    private static final AtomicLong CLOCK = new AtomicLong();

    /** The value, dated later than every version so far. */
    static <T extends @Nullable Object> Version<T> now(T value) {
        return new Version<T>(value, CLOCK.incrementAndGet());
    }
}
