package dev.weft.flow;

import org.jspecify.annotations.Nullable;

/**
 * Deals with the end of a flow. It may wait, emit, and throw anything.
 *
 * @param <F> the failure: never {@code null} for {@link Flow#catchError}, and {@code null} after a success for {@link Flow#onCompletion}
 * @param <T> the values it may emit
 */
@FunctionalInterface
public interface FailureHandler<F extends @Nullable Throwable, T extends @Nullable Object> {
    /** Called with the original failure, not a wrapper. */
    void handle(F failure, FlowCollector<T> out) throws Throwable;
}
