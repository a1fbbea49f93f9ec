package dev.weft;

import org.jspecify.annotations.Nullable;

/**
 * An action of three arguments that may wait and may throw.
 *
 * @param <A> the first argument
 * @param <B> the second argument
 * @param <C> the third argument
 * @param <X> the checked exception it throws, which the compiler infers
 */
@FunctionalInterface
public interface ThrowingTriConsumer<
        A extends @Nullable Object, B extends @Nullable Object, C extends @Nullable Object, X extends Exception> {
    /** Runs the action. */
    void accept(A first, B second, C third) throws X;
}
