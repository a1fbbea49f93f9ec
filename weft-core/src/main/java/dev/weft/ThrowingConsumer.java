package dev.weft;

import org.jspecify.annotations.Nullable;

/**
 * A body that takes a value, and may wait and may throw.
 *
 * @param <T> the value
 * @param <X> the checked exception it throws, which the compiler infers
 */
@FunctionalInterface
public interface ThrowingConsumer<T extends @Nullable Object, X extends Exception> {
    /** Runs the body. */
    void accept(T value) throws X;
}
