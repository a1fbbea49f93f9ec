package dev.weft;

import org.jspecify.annotations.Nullable;

/**
 * A body that takes two values, and may wait and may throw.
 *
 * @param <A> the first value
 * @param <B> the second value
 * @param <X> the checked exception it throws, which the compiler infers
 */
@FunctionalInterface
public interface ThrowingBiConsumer<A extends @Nullable Object, B extends @Nullable Object, X extends Exception> {
    /** Runs the body. */
    void accept(A first, B second) throws X;
}
