package dev.weft;

/**
 * A body that may wait and may throw, and returns nothing.
 *
 * @param <X> the checked exception it throws, which the compiler infers
 */
@FunctionalInterface
public interface Action<X extends Exception> {
    /** Runs the body. */
    void run() throws X;
}
