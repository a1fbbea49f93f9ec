package dev.weft;

import org.jspecify.annotations.Nullable;

/**
 * A function of five arguments that may wait and may throw.
 *
 * @param <A> the first argument
 * @param <B> the second argument
 * @param <C> the third argument
 * @param <D> the fourth argument
 * @param <E> the fifth argument
 * @param <R> the result
 * @param <X> the checked exception it throws, which the compiler infers
 */
@FunctionalInterface
public interface ThrowingQuintFunction<
        A extends @Nullable Object,
        B extends @Nullable Object,
        C extends @Nullable Object,
        D extends @Nullable Object,
        E extends @Nullable Object,
        R extends @Nullable Object,
        X extends Exception> {
    /** Applies the function. */
    R apply(A first, B second, C third, D fourth, E fifth) throws X;
}
