package dev.weft.jdbc;

import dev.weft.ForeignCall;
import dev.weft.Task;
import java.sql.BatchUpdateException;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The calls on one borrowed connection that have the server work, and what is to be done after one has been stopped. */
final class Session {
    final Lease lease;
    final Transaction transaction;

    /** The statement whose result the server may still be sending. */
    private @Nullable Statement streaming;

    /** A cancel has been sent, and the connection has not been seen to since. */
    private boolean unsettled;

    private boolean cancelMadeItFail;

    Session(Lease lease) {
        this.lease = lease;
        this.transaction = new Transaction(lease);
    }

    /** Runs a query, or fetches more of its result. What a cancel has met is never whole, so the call then throws. */
    <T extends @Nullable Object> T read(Stopper stopper, Task<T, SQLException> call) throws SQLException {
        if (unsettled || Cancellation.hasCome()) {
            prepare();
            transaction.refuseIfCancelled();
        }
        T result;
        try {
            result = ForeignCall.run(stopper, call);
        } catch (SQLException | RuntimeException failure) {
            if (stopper.hasRun()) {
                afterCancel(true);
                refuseUnlessOwn(failure);
            }
            throw failure;
        }
        if (stopper.hasRun()) {
            if (result instanceof ResultSet unwanted && streaming == null) {
                closeQuietly(unwanted);
            }
            afterCancel(false);
            transaction.refuseIfCancelled();
        }
        return result;
    }

    /** Runs a statement that may change something. If it has, the caller is told so, even if it is cancelled. */
    @Nullable
    Object write(Stopper stopper, Task<@Nullable Object, SQLException> call) throws SQLException {
        prepare();
        transaction.refuseIfCancelled();
        boolean commits = lease.connection().getAutoCommit();
        Object result;
        try {
            result = ForeignCall.run(stopper, call);
        } catch (SQLException | RuntimeException failure) {
            if (stopper.hasRun()) {
                boolean aborted = lease.isGivenUp();
                boolean unknown = afterCancel(true) == Dialect.Aftermath.UNKNOWN || aborted;
                boolean partlyDone = isPartlyDone(failure) || lease.dialect().failedAfterTakingEffect(failure);
                if (commits && (unknown || partlyDone)) {
                    throw Cancellation.outcomeUnknown("A statement in auto-commit mode", failure);
                }
                if (partlyDone) {
                    transaction.noteDamage();
                }
                refuseUnlessOwn(failure);
            }
            throw failure;
        }
        if (stopper.hasRun()) {
            streaming = null; // the caller is owed this result
            afterCancel(false);
        }
        return result;
    }

    private static boolean isPartlyDone(Exception failure) {
        return failure instanceof BatchUpdateException batch
                && batch.getLargeUpdateCounts() instanceof long[] counts
                && Arrays.stream(counts).anyMatch(count -> count != Statement.EXECUTE_FAILED);
    }

    /** A driver's answer to a cancel becomes the cancellation. Bad data, a broken constraint or bad SQL is no answer. */
    private void refuseUnlessOwn(Exception failure) {
        if (!(failure instanceof SQLException sql
                && String.valueOf(sql.getSQLState()).matches("(22|23|42).*"))) {
            transaction.refuseIfCancelled();
        }
    }

    /** Called before an execution. */
    void noteExecution(Statement statement) throws SQLException {
        if (statement.getFetchSize() != 0 && lease.dialect().streams()) {
            streaming = statement;
        }
    }

    /** Called when the statement's result has been read to its end, or closed. */
    @SuppressWarnings("ReferenceEquality")
    void noteEndOfResult(@Nullable Statement statement) {
        if (streaming == statement) {
            streaming = null;
        }
    }

    /** Closes a statement or its result. A driver reads the rest of a stream for that, which cancellation stops. */
    @SuppressWarnings("ReferenceEquality")
    void close(@Nullable Statement statement, Task<@Nullable Object, SQLException> closing) throws SQLException {
        if (statement == null || statement != streaming) {
            lease.callToItsEnd(closing);
            return;
        }
        streaming = null;
        var stopper = new Stopper(lease, statement, false);
        SQLException failure = null;
        try {
            ForeignCall.run(stopper, closing);
        } catch (SQLException thrown) {
            failure = thrown;
        }
        if (stopper.hasRun()) {
            afterCancel(false);
        } else if (failure != null) {
            throw failure;
        }
    }

    /** Called before any call that may reach the server, so that none meets what a cancellation has left. */
    void prepare() {
        if (streaming != null && Cancellation.hasCome()) {
            endStream();
        }
        if (unsettled) {
            settle();
            if (unsettled) {
                unsettled = false;
                lease.discard();
            }
        }
    }

    private void endStream() {
        if (streaming instanceof Statement statement) {
            try {
                close(statement, () -> {
                    if (statement.getResultSet() instanceof ResultSet rows) {
                        rows.close();
                    }
                    return null;
                });
            } catch (SQLException | RuntimeException cancelledBefore) {
                // An earlier cancel has ended the stream. If the connection is broken instead, its next use says so.
            }
        }
    }

    private void closeQuietly(ResultSet rows) {
        try {
            lease.callToItsEnd(() -> {
                rows.close();
                return true;
            });
        } catch (SQLException cancelledBefore) {
            // As for a stream.
        }
    }

    private Dialect.Aftermath afterCancel(boolean failed) {
        lease.discardIfAborted();
        endStream();
        unsettled = true;
        cancelMadeItFail |= failed;
        return settle();
    }

    /** This fails on SQLite while another result is open, which the caller may yet close. So it is tried again later. */
    private Dialect.Aftermath settle() {
        Dialect.Aftermath aftermath = Dialect.Aftermath.INTACT;
        try {
            if (!lease.isGivenUp()) {
                Connection connection = lease.connection();
                aftermath = lease.callToItsEnd(() -> lease.dialect().settle(connection, cancelMadeItFail));
                if (aftermath == Dialect.Aftermath.UNKNOWN) {
                    lease.discard();
                } else if (aftermath == Dialect.Aftermath.DAMAGED && !connection.getAutoCommit()) {
                    transaction.noteDamage();
                }
            }
            unsettled = false;
            cancelMadeItFail = false;
        } catch (SQLException notYet) {
            // It stays unsettled.
        }
        return aftermath;
    }
}
