package dev.weft.spring.retry;

import dev.weft.CancelledError;
import dev.weft.Coroutines;
import dev.weft.OutcomeUnknownException;

/** The rule for every kind of retry. */
final class Retries {
    private Retries() {}

    /** Called on the thread of the attempt that failed. */
    static boolean mustEndAfter(Throwable failure) {
        return failure instanceof CancelledError || !Coroutines.isActive() || OutcomeUnknownException.isIn(failure);
    }
}
