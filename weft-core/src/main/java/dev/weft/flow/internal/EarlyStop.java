package dev.weft.flow.internal;

import dev.weft.CancelledError;
import org.jspecify.annotations.Nullable;

/** The {@link CancelledError} with which a collector that has had enough unwinds its upstream. */
public final class EarlyStop {
    private static final String MESSAGE = "The collector has had enough of the flow";

    private EarlyStop() {}

    /** Each collection has its own, so that it catches no other's. */
    static CancelledError create() {
        return new CancelledError(MESSAGE);
    }

    /** Tells it from a job's cancellation, which may have come at the same time. */
    public static boolean is(@Nullable Throwable thrown) {
        return thrown instanceof CancelledError && MESSAGE.equals(thrown.getMessage());
    }
}
