package dev.weft;

import org.jspecify.annotations.Nullable;

/**
 * A function of three arguments that may wait and may throw.
 *
 * @param <A> the first argument
 * @param <B> the second argument
 * @param <C> the third argument
 * @param <R> the result
 * @param <X> the checked exception it throws, which the compiler infers
 */
@FunctionalInterface
public interface ThrowingTriFunction<
        A extends @Nullable Object,
        B extends @Nullable Object,
        C extends @Nullable Object,
        R extends @Nullable Object,
        X extends Exception> {
    /** Applies the function. */
    R apply(A first, B second, C third) throws X;
}
