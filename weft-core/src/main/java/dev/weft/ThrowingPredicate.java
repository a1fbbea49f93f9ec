package dev.weft;

import org.jspecify.annotations.Nullable;

/**
 * A condition that may wait and may throw.
 *
 * @param <T> the argument
 * @param <X> the checked exception it throws, which the compiler infers
 */
@FunctionalInterface
public interface ThrowingPredicate<T extends @Nullable Object, X extends Exception> {
    /** Tests the value. */
    boolean test(T value) throws X;
}
