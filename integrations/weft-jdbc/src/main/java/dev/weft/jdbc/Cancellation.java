package dev.weft.jdbc;

import static dev.weft.Coroutines.ensureActive;
import static dev.weft.Coroutines.isActive;
import static dev.weft.Coroutines.isInCoroutine;

import dev.weft.CancelledError;
import dev.weft.OutcomeUnknownException;
import java.sql.SQLException;
import java.sql.SQLNonTransientException;
import java.util.concurrent.CancellationException;

/** How JDBC calls tell a caller of its cancellation. */
final class Cancellation {
    private Cancellation() {}

    /** Outside a coroutine nothing is cancelled, not even an interrupted thread. */
    static boolean hasCome() {
        return !isActive() && isInCoroutine();
    }

    /**
     * The error for a caller that is cancelled. Spring wraps even errors when it begins a transaction, so it has the mark
     * that makes a wrapper count as cancellation too.
     */
    static CancelledError error() {
        try {
            ensureActive();
        } catch (CancelledError cancelled) {
            cancelled.addSuppressed(new CancellationException("A JDBC call was cancelled"));
            return cancelled;
        }
        throw new IllegalStateException("The caller is not cancelled");
    }

    /**
     * Hibernate must get that error from a commit inside an {@code SQLException}. After anything else it stays in its
     * state of committing, rolls nothing back, and finishes the work along with its session's next transaction.
     */
    static boolean callerIsHibernate() {
        return StackWalker.getInstance()
                .walk(frames ->
                        frames.anyMatch(frame -> frame.getClassName().startsWith("org.hibernate.resource.jdbc.")));
    }

    static SQLException outcomeUnknown(String what, Exception failure) {
        String message =
                what + " was given up after a cancellation, and its outcome is unknown. Look at the data before "
                        + "you try again";
        return new SQLNonTransientException(message, "08007", new OutcomeUnknownException(message, failure));
    }
}
