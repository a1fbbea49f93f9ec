package dev.weft.streams;

import static dev.weft.internal.util.Arguments.notNull;

/**
 * A value and a manager for the work that it starts.
 *
 * @param <T> the type of the value
 * @param manager cancelled at the next value, or when the subscription ends
 * @param value the value
 */
public record WithManager<T>(CancellableManager manager, T value) {
    /** Makes one. */
    public WithManager {
        notNull(manager, "manager");
        notNull(value, "value");
    }
}
