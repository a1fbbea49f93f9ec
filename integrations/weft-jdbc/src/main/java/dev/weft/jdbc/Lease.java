package dev.weft.jdbc;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.weft.Action;
import dev.weft.ForeignCall;
import dev.weft.Task;
import dev.weft.ThrowingConsumer;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** A connection that is borrowed from a pool, and how to give it up so that the pool never hands it out again. */
final class Lease {
    /** MariaDB's driver opens another connection in order to abort, and closes its socket only after that. */
    private static final long ABORT_NANOS = MILLISECONDS.toNanos(250);

    private final CancellableDataSource source;
    private final Connection connection;

    /** The listener for a call that is not to be stopped, and must not hang either. */
    private final ThrowingConsumer<ForeignCall, InterruptedException> abortIfSilent = call -> {
        if (!call.awaitEnd(abortAfter())) {
            abort();
        }
    };

    private volatile Drivers.@Nullable Driver driver;
    private volatile boolean givenUp;
    private boolean discarded;

    Lease(CancellableDataSource source, Connection connection) {
        this.source = source;
        this.connection = connection;
    }

    Connection connection() {
        return connection;
    }

    Duration abortAfter() {
        return source.abortAfter();
    }

    Drivers.Driver driver() {
        Drivers.Driver known = driver;
        if (known == null) {
            known = source.drivers().of(connection);
            driver = known;
        }
        return known;
    }

    Dialect dialect() {
        return driver().dialect();
    }

    boolean isGivenUp() {
        return givenUp;
    }

    /** Makes a call that cancellation neither prevents nor stops, unless the server then fails to answer in time. */
    <T extends @Nullable Object> T callToItsEnd(Task<T, SQLException> call) throws SQLException {
        try {
            return ForeignCall.run(abortIfSilent, call);
        } finally {
            discardIfAborted();
        }
    }

    /** Called by a listener, while the call is still going on. Some drivers do nothing, and the call ends by itself. */
    void abort() throws InterruptedException {
        givenUp = true;
        warn("Aborting a connection whose server did not answer a cancelled coroutine within " + abortAfter(), null);
        SideTask abort = SideTask.start(() -> {
            try {
                connection.abort(Runnable::run);
            } catch (SQLException | RuntimeException failure) {
                // Older drivers ask the security manager, which always throws since JDK 24.
                warn("The driver could not abort the connection, so it is closed instead", failure);
                quietly(this::closeDriversConnection);
            }
        });
        if (!abort.awaitEnd(ABORT_NANOS)) {
            abort.interrupt();
        }
    }

    /** Called by the caller, after a call that a listener may have aborted. */
    void discardIfAborted() {
        if (givenUp) {
            discard();
        }
    }

    /** Closes the driver's connection, which rolls back what is open, and lets the pool know. */
    void discard() {
        givenUp = true;
        if (discarded) {
            return;
        }
        discarded = true;
        ForeignCall.run(_ -> {}, () -> {
            quietly(this::closeDriversConnection);
            // Most pools drop a connection when they see it fail like this.
            quietly(() -> connection.createStatement().close());
            quietly(() -> source.evict(connection));
            return true;
        });
    }

    private void closeDriversConnection() throws SQLException {
        (driver().connection() instanceof Connection own ? own : connection)
                .unwrap(Connection.class)
                .close();
    }

    private static void quietly(Action<Exception> step) {
        try {
            step.run();
        } catch (Exception expected) {
            // The connection is broken, so any of the steps may fail, and one is meant to.
        }
    }

    static void warn(String message, @Nullable Throwable cause) {
        System.getLogger(Jdbc.class.getName()).log(System.Logger.Level.WARNING, message, cause);
    }
}
