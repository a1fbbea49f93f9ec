package dev.weft.jdbc;

import static java.util.Objects.requireNonNull;

import dev.weft.CancelledError;
import java.sql.Connection;
import java.sql.Statement;
import java.time.Duration;
import javax.sql.DataSource;

/** Makes JDBC calls stop when their coroutine is cancelled. */
public final class Jdbc {
    private static final Duration DEFAULT_ABORT_AFTER = Duration.ofSeconds(5);

    private Jdbc() {}

    /**
     * Wraps a data source, usually a pool, so that cancellation stops a running statement at the server with
     * {@link Statement#cancel}. The driver is not interrupted, so the connection stays healthy. This works on any
     * thread. Outside a coroutine every call goes straight to the driver.
     *
     * {@snippet :
     * DataSource database = Jdbc.cancellable(pool);
     * List<Order> orders = withTimeout(ofSeconds(1), () -> findOrders(database, user));
     * }
     *
     * <p>In a cancelled coroutine, waiting for a connection, running a statement or a batch, moving through rows and
     * committing throw {@link CancelledError}. Rolling back, resetting and closing work as usual, but
     * {@code setAutoCommit(true)} rolls back where it would have committed. A commit that has begun runs to its end,
     * and a write that ended before the cancel arrived returns as usual. A commit throws if a cancelled statement has
     * undone more of the transaction than itself.
     *
     * <p>If the server has not answered five seconds after the cancellation, the connection is
     * {@linkplain Connection#abort aborted}. A commit then throws an {@code SQLException} whose cause is an {@link
     * dev.weft.OutcomeUnknownException}.
     *
     * <p>The result is {@link AutoCloseable}, and closes the given data source if that is too. The driver's own types,
     * which {@code unwrap} gives, are not cancellable.
     */
    public static DataSource cancellable(DataSource dataSource) {
        return cancellable(dataSource, DEFAULT_ABORT_AFTER);
    }

    /**
     * As {@link #cancellable(DataSource)}, with the time that the server has to answer a cancelled coroutine before
     * the connection is aborted. That is real time, even in a test.
     *
     * @throws IllegalArgumentException if the time is not positive
     */
    public static DataSource cancellable(DataSource dataSource, Duration abortAfter) {
        requireNonNull(dataSource, "dataSource must not be null");
        requireNonNull(abortAfter, "abortAfter must not be null");
        if (!abortAfter.isPositive()) {
            throw new IllegalArgumentException("abortAfter must be positive, so that the server has time to answer a "
                    + "cancel, but was " + abortAfter);
        }
        return ConnectionOwner.around(new CancellableDataSource(ConnectionOwner.targetOf(dataSource), abortAfter));
    }

    /**
     * The connection that the wrapped data source gave, for a method of the pool that knows only its own, such as
     * HikariCP's {@code evictConnection}. Any other connection is returned as it is.
     */
    public static Connection original(Connection connection) {
        return JdbcProxy.original(requireNonNull(connection, "connection must not be null"));
    }
}
