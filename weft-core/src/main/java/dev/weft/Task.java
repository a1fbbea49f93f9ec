package dev.weft;

import org.jspecify.annotations.Nullable;

/**
 * A body that may wait and may throw, and returns a value.
 *
 * @param <T> the value
 * @param <X> the checked exception it throws, which the compiler infers
 */
@FunctionalInterface
public interface Task<T extends @Nullable Object, X extends Exception> {
    /** Runs the body. */
    T call() throws X;
}
