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
        H2,
        SQLITE,
        /** The same server as {@link #MARIADB}, through MySQL's driver. */
        MYSQL,
        MARIADB;

        boolean speaksMysql() {
            return this == MYSQL || this == MARIADB;
        }
    }

    final Engine engine;
    final String url;
    final HikariDataSource pool = new HikariDataSource();
    final DataSource cancellable = Jdbc.cancellable(pool);

    private final String name = "weft_" + UUID.randomUUID().toString().replace("-", "");
    private final Connection observer;

    Database(Engine engine, Path folder) throws SQLException {
        this.engine = engine;
        url = switch (engine) {
            case H2 -> "jdbc:h2:" + folder.resolve(name);
            case SQLITE -> "jdbc:sqlite:" + folder.resolve(name) + "?journal_mode=wal&synchronous=off";
            case POSTGRESQL -> postgresUrl();
            case MYSQL, MARIADB -> mysqlUrl();
        };
        observer = DriverManager.getConnection(url);
        if (engine == Engine.POSTGRESQL) {
            execute("create schema " + name);
        }
        execute("create table item (id int)");
        pool.setJdbcUrl(url);
        pool.setMaximumPoolSize(1);
    }

    private static String server(String variable, String product, String script) {
        String server = System.getenv(variable);
        if (server == null || server.isEmpty()) {
            System.err.println("Skipping a test that needs " + product + ". Use scripts/" + script + " mvn verify");
            abort("There is no " + product + ": " + variable + " is not set");
        }
        return server + (server.contains("?") ? "&" : "?");
    }

    private String postgresUrl() {
        return server("WEFT_POSTGRES_URL", "PostgreSQL", "with-postgres") + "currentSchema=" + name
                + "&ApplicationName=" + name;
    }

    private String mysqlUrl() {
        String url = server("WEFT_MYSQL_URL", "MySQL", "with-mysql").replace("/?", "/" + name + "?")
                + "createDatabaseIfNotExist=true";
        return engine == Engine.MYSQL
                ? url + "&sslMode=DISABLED"
                : url.replace("jdbc:mysql:", "jdbc:mariadb:") + "&sslMode=disable";
    }

    /** A query of one number that outlasts any test. */
    String slowQuery() {
        return switch (engine) {
            case H2 -> "select max(mod(x, 7)) /* slow */ from system_range(1, 1000000000000)";
            case POSTGRESQL -> "select 1 /* slow */ from pg_sleep(60)";
            case MYSQL, MARIADB -> "select 1 as slow from (select 1 as n union select 2) two where sleep(60) = 0";
            case SQLITE ->
                "select max(n) from (with recursive slow(n) as (select 1 union all select n + 1 from slow) select n from slow)";
        };
    }

    /** A query of one number that takes some milliseconds. */
    String briefQuery() {
        return switch (engine) {
            case H2 -> "select max(mod(x, 7)) from system_range(1, 30000) where rand() < 2";
            case POSTGRESQL -> "select 1 from pg_sleep(0.005)";
            case MYSQL, MARIADB -> "select sleep(0.005)";
            case SQLITE -> slowQuery().replace("from slow)", "from slow where n < 150000)");
        };
    }

    /** How many slow queries the server is running. SQLite runs none but on its callers' threads. */
    int running() throws SQLException {
        if (engine == Engine.SQLITE) {
            return 0;
        }
        String sessions = switch (engine) {
            case H2 -> "information_schema.sessions where session_id <> session_id() and executing_statement";
            case POSTGRESQL ->
                "pg_stat_activity where application_name = '" + name
                        + "' and pid <> pg_backend_pid() and state = 'active' and query";
            default -> "information_schema.processlist where db = database() and id <> connection_id() and info";
        };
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
            if (engine == Engine.SQLITE) {
                return System.identityHashCode(connection.unwrap(Connection.class));
            }
            String function =
                    engine == Engine.H2 ? "session_id" : engine.speaksMysql() ? "connection_id" : "pg_backend_pid";
            return numbers(connection, "select " + function + "()").getFirst();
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
            } else if (engine.speaksMysql()) {
                execute("drop database " + name);
            }
        }
    }
}
