package dev.weft.jdbc;

import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.Arrays;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** What differs between drivers once a call is to be stopped. Their classes are found by name, as none is a dependency. */
enum Dialect {
    POSTGRESQL("org.postgresql.PGConnection") {
        // Statement.cancel acts once for each execution, even if the server missed it, and at no other time.
        @Override
        void cancel(Object driver, @Nullable Statement statement, boolean beginsExecution) throws SQLException {
            if (beginsExecution) {
                super.cancel(driver, statement, true);
            } else {
                call(driver, "cancelQuery");
            }
        }

        // The server refuses all further work in a transaction that has failed, and takes its commit for a rollback.
        @Override
        Aftermath settle(Connection connection, boolean failed) {
            return Aftermath.DAMAGED;
        }

        @Override
        boolean hasRecovered(Connection connection) throws SQLException {
            return succeeds(connection, "select 1", failure -> "25P02".equals(failure.getSQLState()));
        }
    },

    MYSQL("com.mysql.cj.jdbc.JdbcConnection") {
        // Statement.cancel ignores a result that streams, and makes a statement throw that has taken effect.
        @Override
        void cancel(Object driver, @Nullable Statement statement, boolean beginsExecution) throws SQLException {
            Object session = call(driver, "getSession");
            Object host = call(session, "getHostInfo");
            try (var second = (Connection) Class.forName(
                                    "com.mysql.cj.jdbc.ConnectionImpl",
                                    true,
                                    host.getClass().getClassLoader())
                            .getMethod("getInstance", host.getClass())
                            .invoke(null, host);
                    Statement kill = second.createStatement()) {
                kill.execute("KILL QUERY " + call(session, "getThreadId"));
            } catch (ReflectiveOperationException failure) {
                throw new SQLException("Could not open a connection for KILL QUERY", failure);
            }
        }

        @Override
        Aftermath settle(Connection connection, boolean failed) throws SQLException {
            return useUpKill(connection);
        }
    },

    MARIADB("org.mariadb.jdbc.Connection") {
        // Statement.cancel ignores a result that is being closed.
        @Override
        void cancel(Object driver, @Nullable Statement statement, boolean beginsExecution) throws SQLException {
            call(driver, "cancelCurrentQuery");
        }

        @Override
        Aftermath settle(Connection connection, boolean failed) throws SQLException {
            return useUpKill(connection);
        }
    },

    H2("org.h2.jdbc.JdbcConnection") {
        // It notes a cancel on the parsed command, which it caches. If the command ended without noticing, the next
        // statement with the same text would be cancelled. Any SET empties the cache, and this one does not commit.
        @Override
        Aftermath settle(Connection connection, boolean failed) throws SQLException {
            execute(connection, "SET @WEFT_CANCELLED = NULL");
            return Aftermath.INTACT;
        }
    },

    SQLITE("org.sqlite.SQLiteConnection") {
        // A cancelled write rolls back the whole transaction, and the driver does not notice. And in auto-commit mode
        // the
        // driver follows a write with a transaction of its own, which a cancel can leave open.
        @Override
        Aftermath settle(Connection connection, boolean failed) throws SQLException {
            boolean wasOpen = !succeeds(
                    connection,
                    "begin",
                    failure -> String.valueOf(failure.getMessage()).contains("within a transaction"));
            if (!connection.getAutoCommit()) {
                return wasOpen ? Aftermath.INTACT : Aftermath.DAMAGED;
            }
            if (wasOpen) {
                return Aftermath.UNKNOWN;
            }
            execute(connection, "commit");
            return Aftermath.INTACT;
        }

        // A cancel costs the transaction, or even the connection, and most statements are over sooner than this.
        @Override
        Duration patience() {
            return Duration.ofMillis(10);
        }

        // The driver runs statements of its own after a write, and a cancel can meet those.
        @Override
        boolean failedAfterTakingEffect(Exception failure) {
            return Arrays.stream(failure.getStackTrace())
                    .map(StackTraceElement::getMethodName)
                    .anyMatch(Set.of("updateGeneratedKeys", "ensureAutoCommit")::contains);
        }
    },

    OTHER("");

    /** What a cancel has left behind. */
    enum Aftermath {
        /** At most the cancelled statement has been undone. */
        INTACT,
        /** An open transaction may have lost more than that. */
        DAMAGED,
        /** The connection is of no more use, and a statement in auto-commit mode may have taken effect. */
        UNKNOWN
    }

    private static final int QUERY_INTERRUPTED = 1317;

    /** The driver's type of connection. */
    final String typeName;

    Dialect(String typeName) {
        this.typeName = typeName;
    }

    /**
     * Asks the server to stop whatever it is doing for the connection.
     *
     * @param driver the driver's own connection
     * @param beginsExecution whether this is the first cancel for an execution of the statement
     */
    void cancel(Object driver, @Nullable Statement statement, boolean beginsExecution) throws SQLException {
        if (statement != null) {
            statement.cancel();
        }
    }

    /** Makes the connection fit for further calls after a cancel, which made its call fail or came too late. */
    Aftermath settle(Connection connection, boolean failed) throws SQLException {
        return failed ? Aftermath.DAMAGED : Aftermath.INTACT;
    }

    /** How long a call has to end by itself before the first cancel is sent. */
    Duration patience() {
        return Duration.ZERO;
    }

    /** Whether a write that a cancel has made fail has been done all the same. */
    boolean failedAfterTakingEffect(Exception failure) {
        return false;
    }

    /** Whether a transaction that counts as damaged is in fact whole. */
    boolean hasRecovered(Connection connection) throws SQLException {
        return false;
    }

    /** Whether a result with a fetch size is sent to its end, and has to be read to its end, unless it is cancelled. */
    boolean streams() {
        return this == MYSQL || this == MARIADB;
    }

    /** A {@code KILL QUERY} that comes just as a statement ends can be kept for the next. */
    private static Aftermath useUpKill(Connection connection) throws SQLException {
        succeeds(connection, "DO 0", failure -> failure.getErrorCode() == QUERY_INTERRUPTED);
        return Aftermath.INTACT;
    }

    private static boolean succeeds(Connection connection, String sql, Predicate<SQLException> expected)
            throws SQLException {
        try {
            execute(connection, sql);
            return true;
        } catch (SQLException failure) {
            if (!expected.test(failure)) {
                throw failure;
            }
            return false;
        }
    }

    private static void execute(Connection connection, String sql) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            statement.execute(sql);
        }
    }

    private static Object call(Object target, String method) throws SQLException {
        try {
            return Objects.requireNonNullElse(
                    target.getClass().getMethod(method).invoke(target), Void.TYPE);
        } catch (ReflectiveOperationException failure) {
            throw new SQLException(target.getClass().getName() + "." + method + " failed", failure);
        }
    }
}
