package dev.weft.jdbc;

import dev.weft.ForeignCall;
import dev.weft.Task;
import java.io.PrintWriter;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.time.Duration;
import java.util.logging.Logger;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/** Hands out the target's connections, each behind a {@link JdbcProxy}. */
@SuppressWarnings("try") // close() throws what the target's does
final class CancellableDataSource implements DataSource, AutoCloseable {
    private final DataSource target;
    private final Duration abortAfter;

    private final Drivers drivers;

    CancellableDataSource(DataSource target, Duration abortAfter) {
        this.target = target;
        this.abortAfter = abortAfter;
        this.drivers = new Drivers(target);
    }

    Duration abortAfter() {
        return abortAfter;
    }

    Drivers drivers() {
        return drivers;
    }

    /** HikariCP keeps a broken connection unless its driver fails in a standard way, which not all do. */
    void evict(Connection connection) throws ReflectiveOperationException, SQLException {
        Class<?> hikari = Class.forName(
                "com.zaxxer.hikari.HikariDataSource",
                false,
                connection.getClass().getClassLoader());
        hikari.getMethod("evictConnection", Connection.class).invoke(unwrap(hikari), connection);
    }

    DataSource target() {
        return target;
    }

    @Override
    public Connection getConnection() throws SQLException {
        return borrow(target::getConnection);
    }

    @Override
    public Connection getConnection(@Nullable String username, @Nullable String password) throws SQLException {
        return borrow(() -> target.getConnection(username, password));
    }

    /**
     * The pool is asked on the caller's thread, whose state a routing data source reads. Only an interrupt ends its wait,
     * but one that met I/O would close the socket that the pool is checking, or the file of an embedded database.
     */
    private Connection borrow(Task<Connection, SQLException> source) throws SQLException {
        if (Cancellation.hasCome()) {
            throw Cancellation.error();
        }
        Lease lease;
        try {
            lease = new Lease(this, ForeignCall.run(call -> call.interruptSafely(abortAfter), source));
        } catch (SQLException | RuntimeException failure) {
            if (Cancellation.hasCome()) {
                throw Cancellation.error();
            }
            throw failure;
        }
        Connection connection = JdbcProxy.wrap(new Session(lease));
        if (Cancellation.hasCome()) {
            try (connection) {
                throw Cancellation.error();
            }
        }
        return connection;
    }

    @Override
    public <T> T unwrap(Class<T> type) throws SQLException {
        if (type.isInstance(this)) {
            return type.cast(this);
        }
        return type.isInstance(target) ? type.cast(target) : target.unwrap(type);
    }

    @Override
    public boolean isWrapperFor(Class<?> type) throws SQLException {
        return type.isInstance(this) || type.isInstance(target) || target.isWrapperFor(type);
    }

    @Override
    public @Nullable PrintWriter getLogWriter() throws SQLException {
        return target.getLogWriter();
    }

    @Override
    public void setLogWriter(@Nullable PrintWriter writer) throws SQLException {
        target.setLogWriter(writer);
    }

    @Override
    public int getLoginTimeout() throws SQLException {
        return target.getLoginTimeout();
    }

    @Override
    public void setLoginTimeout(int seconds) throws SQLException {
        target.setLoginTimeout(seconds);
    }

    @Override
    public Logger getParentLogger() throws SQLFeatureNotSupportedException {
        return target.getParentLogger();
    }

    @Override
    public void close() throws Exception {
        if (target instanceof AutoCloseable closeable) {
            closeable.close();
        }
    }

    @Override
    public String toString() {
        return "Jdbc.cancellable(" + target + ")";
    }
}
