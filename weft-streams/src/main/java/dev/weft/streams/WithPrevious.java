package dev.weft.streams;

import static dev.weft.internal.util.Arguments.notNull;

import java.util.Optional;

/**
 * A value and the one before it.
 *
 * @param <T> the values
 * @param previous the value before; absent the first time
 * @param value the present value
 */
public record WithPrevious<T>(Optional<T> previous, T value) {
    /** Makes one. */
    public WithPrevious {
        notNull(previous, "previous");
        notNull(value, "value");
    }
}
