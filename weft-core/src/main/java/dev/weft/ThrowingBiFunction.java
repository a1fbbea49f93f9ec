package dev.weft;

import org.jspecify.annotations.Nullable;

/**
 * A function of two arguments that may wait and may throw.
 *
 * @param <A> the first argument
 * @param <B> the second argument
 * @param <R> the result
 * @param <X> the checked exception it throws, which the compiler infers
 */
@FunctionalInterface
public interface ThrowingBiFunction<
        A extends @Nullable Object, B extends @Nullable Object, R extends @Nullable Object, X extends Exception> {
    /** Applies the function. */
    R apply(A first, B second) throws X;
}
