package dev.weft;

import org.jspecify.annotations.Nullable;

/**
 * A function that may wait and may throw.
 *
 * @param <T> the argument
 * @param <R> the result
 * @param <X> the checked exception it throws, which the compiler infers
 */
@FunctionalInterface
public interface ThrowingFunction<T extends @Nullable Object, R extends @Nullable Object, X extends Exception> {
    /** Applies the function. */
    R apply(T value) throws X;
}
