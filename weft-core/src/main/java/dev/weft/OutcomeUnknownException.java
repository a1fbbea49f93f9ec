package dev.weft;

import dev.weft.internal.kernel.job.Failure;
import dev.weft.internal.util.Arguments;
import org.jspecify.annotations.Nullable;

/**
 * Says that work may or may not have taken effect, as when a commit gets no answer. It is usually the cause of a
 * library's own exception, or suppressed on that, so ask {@link #isIn}.
 *
 * <p>Such a failure is never retried. It is never taken for a cancellation either, so it comes out of a timeout in place
 * of the {@link TimedOutException}, which would say that nothing was done.
 */
public final class OutcomeUnknownException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    /** Makes one with a message that says what may have happened. */
    public OutcomeUnknownException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }

    /** Whether the failure is one of these, or has one among its causes and suppressed failures, however deep. */
    public static boolean isIn(Throwable failure) {
        return Failure.reaches(Arguments.notNull(failure, "failure"), OutcomeUnknownException.class::isInstance);
    }
}
