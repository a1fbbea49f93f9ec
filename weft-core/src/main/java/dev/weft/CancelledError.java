package dev.weft;

import dev.weft.internal.util.Arguments;

/**
 * Unwinds a coroutine that has been cancelled. Every wait in such a coroutine throws it.
 *
 * <p>It is an {@code Error} so that {@code catch (Exception e)} cannot swallow it. Clean up in {@code finally}; code
 * that does catch it should throw it again. It is not a failure: a coroutine that ends with it ends quietly. Failures
 * that try-with-resources attaches to it as suppressed are failures of the coroutine.
 *
 * <p>So is an exception that wraps it. A library whose callers wrap even errors can prevent that: it adds a
 * {@link java.util.concurrent.CancellationException} to the error as suppressed, and the wrapper ends quietly too.
 */
public final class CancelledError extends Error {
    private static final long serialVersionUID = 1L;

    /**
     * Makes a signal for stopping early. Throw it to unwind through code that you called, scope functions included,
     * and catch that very instance and no other.
     */
    public CancelledError(String reason) {
        // No cause: the failure behind a cancellation may later hold this error, and the two would form a loop.
        super(Arguments.notNull(reason, "reason"), null, true, false);
    }
}
