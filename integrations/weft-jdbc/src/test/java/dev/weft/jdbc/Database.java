package dev.weft.jdbc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.abort;

import com.zaxxer.hikari.HikariDataSource;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.Callable;
import javax.sql.DataSource;

/** A real database with an empty table {@code item}, a pool for it, and a connection that looks on from outside. */
final class Database implements AutoCloseable {
    enum Engine {
        POSTGRESQL,
        H2
    }

    final Engine engine;
    final String url;
    final HikariDataSource pool = new HikariDataSource();
    final DataSource cancellable = Jdbc.cancellable(pool);

    private final String name = "weft_" + UUID.randomUUID().toString().replace("-", "");
    private final Connection observer;

    Database(Engine engine, Path folder) throws SQLException {
        this.engine = engine;
        url = engine == Engine.H2 ? "jdbc:h2:" + folder.resolve(name) : postgresUrl();
        observer = DriverManager.getConnection(url);
        if (engine == Engine.POSTGRESQL) {
            execute("create schema " + name);
        }
        execute("create table item (id int)");
        pool.setJdbcUrl(url);
        pool.setMaximumPoolSize(1);
    }

    private String postgresUrl() {
        String server = System.getenv("WEFT_POSTGRES_URL");
        if (server == null || server.isEmpty()) {
            System.err.println("Skipping a test that needs PostgreSQL. Use scripts/with-postgres mvn verify");
            abort("There is no PostgreSQL: WEFT_POSTGRES_URL is not set");
        }
        return server + (server.contains("?") ? "&" : "?") + "currentSchema=" + name + "&ApplicationName=" + name;
    }

    /** A query of one number that outlasts any test. */
    String slowQuery() {
        return engine == Engine.H2
                ? "select max(mod(x, 7)) /* slow */ from system_range(1, 1000000000000)"
                : "select 1 /* slow */ from pg_sleep(60)";
    }

    /** How many slow queries the server is running. */
    int running() throws SQLException {
        String sessions = engine == Engine.H2
                ? "information_schema.sessions where session_id <> session_id() and executing_statement"
                : "pg_stat_activity where application_name = '" + name
                        + "' and pid <> pg_backend_pid() and state = 'active' and query";
        return numbers(observer, "select count(*) from " + sessions + " like '%slow%'")
                .getFirst();
    }

    /** Whether somebody waits for the lock of this table, in PostgreSQL. */
    boolean waitsFor(String table) throws SQLException {
        return !numbers(observer, "select pid from pg_locks where not granted and relation = '" + table + "'::regclass")
                .isEmpty();
    }

    void awaitRunning() throws Exception {
        until(() -> running() > 0);
    }

    /** Polls for a state of the server or the pool, neither of which announces it. */
    static void until(Callable<Boolean> condition) throws Exception {
        while (!condition.call()) {
            Thread.sleep(2);
        }
    }

    /** The server's number for the pool's connection. */
    int sessionId() throws SQLException {
        try (var connection = pool.getConnection()) {
            return numbers(connection, engine == Engine.H2 ? "select session_id()" : "select pg_backend_pid()")
                    .getFirst();
        }
    }

    /** Checks that nothing runs, and that the pool has that same connection, idle and reset. */
    void assertClean(int sessionId) throws SQLException {
        assertThat(running()).as("slow queries").isZero();
        assertThat(pool.getHikariPoolMXBean().getActiveConnections()).isZero();
        assertThat(sessionId()).as("the pool's connection").isEqualTo(sessionId);
        try (var connection = pool.getConnection()) {
            assertThat(connection.getAutoCommit()).isTrue();
            assertThat(numbers(connection, "select id from item order by id")).isEqualTo(committed());
        }
    }

    List<Integer> committed() throws SQLException {
        return numbers(observer, "select id from item order by id");
    }

    void execute(String sql) throws SQLException {
        execute(observer, sql);
    }

    static void execute(Connection connection, String sql) throws SQLException {
        try (var statement = connection.createStatement()) {
            statement.execute(sql);
        }
    }

    static List<Integer> numbers(Connection connection, String sql) throws SQLException {
        try (var statement = connection.prepareStatement(sql);
                var rows = statement.executeQuery()) {
            var numbers = new ArrayList<Integer>();
            while (rows.next()) {
                numbers.add(rows.getInt(1));
            }
            return numbers;
        }
    }

    @Override
    public void close() throws SQLException {
        pool.close();
        try (observer) {
            if (engine == Engine.POSTGRESQL) {
                execute("select pg_terminate_backend(pid) from pg_stat_activity where application_name = '" + name
                        + "' and pid <> pg_backend_pid()");
                execute("drop schema " + name + " cascade");
            }
        }
    }
}
