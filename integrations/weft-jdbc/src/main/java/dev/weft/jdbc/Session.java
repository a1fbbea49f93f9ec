package dev.weft.jdbc;

import static dev.weft.Coroutines.currentContext;
import static dev.weft.Coroutines.currentJob;
import static dev.weft.Coroutines.ensureActive;
import static dev.weft.Coroutines.isActive;
import static dev.weft.Coroutines.nonCancellable;
import static dev.weft.Coroutines.onCancel;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.weft.CancelledError;
import dev.weft.CompletableJob;
import dev.weft.Dispatcher;
import dev.weft.Task;
import java.lang.System.Logger.Level;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** One borrowed connection, and the ways in which a coroutine calls it. */
final class Session {
    private final Connection connection;
    private final Duration abortAfter;

    /** Whether a statement has run since the last commit, rollback, or call that threw {@link CancelledError}. */
    private volatile boolean expectsCommit;

    private volatile boolean aborted;

    Session(Connection connection, Duration abortAfter) {
        this.connection = connection;
        this.abortAfter = abortAfter;
    }

    static boolean isInCoroutine() {
        return currentContext().get(Dispatcher.KEY) != null;
    }

    /** Spring wraps even errors when it begins a transaction. With this mark, the wrapper counts as cancellation. */
    static CancelledError fitForWrapping(CancelledError cancelled) {
        cancelled.addSuppressed(new CancellationException("A JDBC call was cancelled"));
        return cancelled;
    }

    /** Runs a task that needs no carrier, as all of those may be busy with the queries of an embedded database. */
    static void startPlatformThread(Runnable task) {
        Thread.ofPlatform()
                .name("weft-jdbc-cancel")
                .daemon()
                .inheritInheritableThreadLocals(false)
                .start(task);
    }

    Connection connection() {
        return connection;
    }

    Duration abortAfter() {
        return abortAfter;
    }

    boolean isAborted() {
        return aborted;
    }

    boolean expectsCommit() {
        return expectsCommit;
    }

    void noteCompleted(CallKind kind) {
        switch (kind) {
            case EXECUTE -> expectsCommit = true;
            case COMMIT, ROLLBACK, SET_AUTO_COMMIT -> expectsCommit = false;
            default -> {}
        }
    }

    /** Makes a call that a cancelled coroutine does not begin, and that cancellation stops at the server. */
    @Nullable
    Object cancellable(@Nullable Statement statement, Task<@Nullable Object, SQLException> call) throws SQLException {
        var running = new RunningCall(this, statement);
        try {
            return onCancel(running::stop, () -> running.make(call));
        } catch (CancelledError cancelled) {
            expectsCommit = false;
            if (running.wasStopped()) {
                discardUnusedCancel(cancelled);
            }
            throw fitForWrapping(cancelled);
        }
    }

    private void discardUnusedCancel(CancelledError cancelled) {
        try {
            nonCancellable(() -> Drivers.discardUnusedCancel(connection));
        } catch (SQLException failure) {
            cancelled.addSuppressed(failure);
        }
    }

    /** Once it has begun, the caller must learn how it ended, or it would take a commit for a rollback. */
    @Nullable
    Object commit(Task<@Nullable Object, SQLException> call) throws SQLException {
        if (!isActive()) {
            expectsCommit = false;
            ensureActive();
        }
        return toItsEnd(call);
    }

    /**
     * Turning auto-commit on commits, so a cancelled coroutine rolls back first. Mostly this is cleanup, which must go
     * on. It throws only at a caller who may believe that its statements are now committed.
     */
    @Nullable
    Object enableAutoCommit(Task<@Nullable Object, SQLException> call) throws SQLException {
        if (isActive()) {
            return toItsEnd(call);
        }
        toItsEnd(this::rollBackIfOpen);
        boolean workIsLost = expectsCommit;
        expectsCommit = false;
        toItsEnd(call);
        if (workIsLost) {
            ensureActive();
        }
        return null;
    }

    private @Nullable Object rollBackIfOpen() throws SQLException {
        try {
            if (connection.getAutoCommit()) {
                expectsCommit = false;
            } else {
                connection.rollback();
            }
        } catch (SQLException failure) {
            if (!aborted) {
                throw failure;
            }
        }
        return null;
    }

    /** Makes a call that cancellation neither prevents nor stops, unless the server then fails to answer in time. */
    @Nullable
    Object toItsEnd(Task<@Nullable Object, SQLException> call) throws SQLException {
        var answered = new CompletableFuture<Boolean>();
        // Unlike onCancel, a child job learns of the cancellation and leaves the call its result.
        CompletableJob watch = CompletableJob.create(currentJob());
        watch.invokeOnCompletion(cancellation -> {
            if (cancellation != null) {
                abortUnless(answered);
            }
        });
        try {
            return nonCancellable(call);
        } finally {
            watch.complete();
            if (!answered.complete(true)) {
                nonCancellable(this::abort); // the timer's abort must not find the connection back in the pool
            }
        }
    }

    @SuppressWarnings("FutureReturnValueIgnored") // abort logs its own failure
    private void abortUnless(CompletableFuture<Boolean> answered) {
        answered.completeOnTimeout(false, NANOSECONDS.convert(abortAfter), NANOSECONDS)
                .thenAccept(inTime -> {
                    if (!inTime) {
                        startPlatformThread(this::abort);
                    }
                });
    }

    /** Gives the connection up. A second caller waits for the first. */
    synchronized void abort() {
        if (aborted) {
            return;
        }
        aborted = true;
        try {
            connection.abort(Runnable::run);
            warn("Aborted a connection whose server did not answer a cancelled coroutine within " + abortAfter, null);
        } catch (SQLException | RuntimeException failure) {
            warn("Could not abort a connection whose server did not answer within " + abortAfter, failure);
        }
    }

    static void warn(String message, @Nullable Throwable cause) {
        System.getLogger(Jdbc.class.getName()).log(Level.WARNING, message, cause);
    }
}
