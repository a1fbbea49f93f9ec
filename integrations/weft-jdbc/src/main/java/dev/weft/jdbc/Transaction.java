package dev.weft.jdbc;

import static dev.weft.Coroutines.isInCoroutine;

import dev.weft.CancelledError;
import dev.weft.OutcomeUnknownException;
import dev.weft.Task;
import java.sql.SQLException;
import java.sql.SQLNonTransientConnectionException;
import java.sql.SQLTransactionRollbackException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What cancellation has done to a connection's transaction, and the calls that end one. */
final class Transaction {
    private final Lease lease;

    /** Whether a statement has run since the last commit, rollback, or call that threw {@link CancelledError}. */
    private boolean expectsCommit;

    /** Whether a cancel has cost it more than a whole statement, or may have. */
    private boolean damaged;

    /** Rolling back to these does not undo the damage. */
    private final List<Object> savepointsSinceDamage = new ArrayList<>(0);

    Transaction(Lease lease) {
        this.lease = lease;
    }

    boolean expectsCommit() {
        return expectsCommit;
    }

    void noteStatement() {
        expectsCommit = true;
    }

    void noteDamage() {
        damaged = true;
    }

    void noteSavepoint(Object savepoint) {
        if (damaged) {
            savepointsSinceDamage.add(savepoint);
        }
    }

    void noteRollbackTo(@Nullable Object savepoint) {
        damaged &= savepointsSinceDamage.contains(savepoint);
    }

    void noteEnd() {
        expectsCommit = false;
        damaged = false;
        savepointsSinceDamage.clear();
    }

    /** Throws in a cancelled coroutine, whose code then knows that it is not to count on a commit. */
    void refuseIfCancelled() {
        if (Cancellation.hasCome()) {
            expectsCommit = false;
            throw Cancellation.error();
        }
    }

    /** Once it has begun, the caller must learn how it ended, or it would take a commit for a rollback. */
    @Nullable
    Object commit(Task<@Nullable Object, SQLException> call) throws SQLException {
        try {
            refuseIfCancelled();
        } catch (CancelledError cancelled) {
            if (!Cancellation.callerIsHibernate()) {
                throw cancelled;
            }
            lease.callToItsEnd(this::rollBackIfOpen);
            noteEnd();
            throw new SQLException("Nothing was committed: the coroutine is cancelled", "HY008", cancelled);
        }
        return commitNow(call);
    }

    private @Nullable Object commitNow(Task<@Nullable Object, SQLException> call) throws SQLException {
        if (lease.isGivenUp()) {
            throw new SQLNonTransientConnectionException(
                    "Nothing was committed: the connection was given up after a cancellation. Use a new one", "08003");
        }
        if (damaged && !lease.callToItsEnd(() -> lease.dialect().hasRecovered(lease.connection()))) {
            lease.callToItsEnd(this::rollBackIfOpen);
            noteEnd();
            throw new SQLTransactionRollbackException(
                    "Nothing was committed: a statement of this transaction was cancelled, as by a timeout, and that undid "
                            + "more than the statement. To go on after a timeout, roll back to a savepoint",
                    "40000");
        }
        try {
            lease.callToItsEnd(call);
        } catch (SQLException | RuntimeException failure) {
            if (lease.isGivenUp()) {
                throw Cancellation.outcomeUnknown("The commit", failure);
            }
            if (isInCoroutine()
                    && failure instanceof SQLException sql
                    && String.valueOf(sql.getSQLState()).startsWith("08")) {
                failure.addSuppressed(new OutcomeUnknownException("The connection broke during the commit", null));
            }
            throw failure;
        }
        noteEnd();
        return null;
    }

    /**
     * Turning auto-commit on commits, so a cancelled coroutine rolls back first. Mostly this is cleanup, which must go
     * on. It throws only at a caller who may believe that its statements are now committed.
     */
    @Nullable
    Object enableAutoCommit(Task<@Nullable Object, SQLException> call) throws SQLException {
        if (!Cancellation.hasCome()) {
            boolean commits = (expectsCommit || damaged)
                    && !lease.isGivenUp()
                    && !lease.connection().getAutoCommit();
            return commits ? commitNow(call) : lease.callToItsEnd(call);
        }
        lease.callToItsEnd(this::rollBackIfOpen);
        boolean workIsLost = expectsCommit;
        noteEnd();
        lease.callToItsEnd(call);
        if (workIsLost) {
            throw Cancellation.error();
        }
        return null;
    }

    private boolean rollBackIfOpen() throws SQLException {
        try {
            if (lease.connection().getAutoCommit()) {
                expectsCommit = false;
            } else {
                lease.connection().rollback();
            }
        } catch (SQLException failure) {
            if (!lease.isGivenUp()) {
                throw failure;
            }
        }
        return true;
    }
}
