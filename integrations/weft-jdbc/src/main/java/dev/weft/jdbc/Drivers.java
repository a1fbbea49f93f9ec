package dev.weft.jdbc;

import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import org.jspecify.annotations.Nullable;

/** What particular drivers need besides {@link Statement#cancel}. They are found by name, as none is a dependency. */
final class Drivers {
    private Drivers() {}

    /**
     * PostgreSQL's {@code Statement.cancel} acts once for each execution, even if the server missed it, and not at all
     * while rows are fetched. Its connection can send the same request at any time.
     *
     * @return false if the driver is another
     */
    static boolean cancelWhateverRuns(Connection connection) throws SQLException {
        Class<?> type = driverType(connection, "org.postgresql.PGConnection");
        if (type == null) {
            return false;
        }
        try {
            type.getMethod("cancelQuery").invoke(connection.unwrap(type));
            return true;
        } catch (ReflectiveOperationException failure) {
            throw new SQLException("PGConnection.cancelQuery failed", failure);
        }
    }

    /**
     * H2 notes a cancel on the parsed command, which it caches. If the command ended without noticing, the next
     * statement with the same text would be cancelled. Any {@code SET} empties the cache, and this one does not commit.
     */
    static void discardUnusedCancel(Connection connection) throws SQLException {
        if (driverType(connection, "org.h2.jdbc.JdbcConnection") != null) {
            try (Statement statement = connection.createStatement()) {
                statement.execute("SET @WEFT_CANCELLED = NULL");
            }
        }
    }

    /** The class of this name, if the connection wraps one. */
    private static @Nullable Class<?> driverType(Connection connection, String name) {
        ClassLoader[] loaders = {
            Thread.currentThread().getContextClassLoader(),
            connection.getClass().getClassLoader()
        };
        for (ClassLoader loader : loaders) {
            try {
                Class<?> type = Class.forName(name, false, loader);
                if (connection.isWrapperFor(type)) {
                    return type;
                }
            } catch (ClassNotFoundException | SQLException absentOrClosed) {
                // The other loader may know it; a closed connection needs nothing.
            }
        }
        return null;
    }
}
