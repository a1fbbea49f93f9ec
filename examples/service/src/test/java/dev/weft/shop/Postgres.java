package dev.weft.shop;

import static org.junit.jupiter.api.Assumptions.abort;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;

/** A schema for one shop, and the server's view of that shop's connections. */
final class Postgres implements AutoCloseable {
    private final String name = "shop_" + UUID.randomUUID().toString().replace("-", "");
    private final String server = System.getenv("WEFT_POSTGRES_URL");
    private final Connection observer;

    Postgres() throws SQLException {
        if (server == null || server.isEmpty()) {
            System.err.println("Skipping the shop's tests on PostgreSQL. Use scripts/with-postgres mvn verify");
            abort("There is no PostgreSQL: WEFT_POSTGRES_URL is not set");
        }
        observer = DriverManager.getConnection(server);
        execute("create schema " + name);
        observer.setSchema(name);
    }

    String url() {
        return server + (server.contains("?") ? "&" : "?") + "currentSchema=" + name + "&ApplicationName=" + name;
    }

    List<Integer> connections() throws SQLException {
        return processes("true");
    }

    List<Integer> slowQueries() throws SQLException {
        return processes("state = 'active' and query like '%pg_sleep%'");
    }

    List<Integer> transactions() throws SQLException {
        return processes("xact_start is not null");
    }

    /** For each statement that waits, when it began and what it says. */
    List<String> waitingForLocks() throws SQLException {
        return activity("query_start || ' ' || query", "wait_event_type = 'Lock'");
    }

    /** Keeps everybody from the table until the result is closed. */
    AutoCloseable lock(String table) throws SQLException {
        Connection holder = DriverManager.getConnection(server);
        holder.setAutoCommit(false);
        try (var statement = holder.createStatement()) {
            statement.execute("lock table " + name + "." + table);
        }
        return holder;
    }

    private List<Integer> processes(String condition) throws SQLException {
        return activity("pid", condition).stream().map(Integer::valueOf).toList();
    }

    private List<String> activity(String value, String condition) throws SQLException {
        return column("select " + value + " from pg_stat_activity where application_name = '" + name + "' and "
                + condition + " order by pid");
    }

    List<String> column(String query) throws SQLException {
        try (var statement = observer.createStatement();
                var rows = statement.executeQuery(query)) {
            var values = new ArrayList<String>();
            while (rows.next()) {
                values.add(rows.getString(1));
            }
            return values;
        }
    }

    void execute(String sql) throws SQLException {
        try (var statement = observer.createStatement()) {
            statement.execute(sql);
        }
    }

    @Override
    public void close() throws SQLException {
        try (observer) {
            execute("select pg_terminate_backend(pid) from pg_stat_activity where application_name = '" + name + "'");
            execute("drop schema " + name + " cascade");
        }
    }
}
