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

    private List<Integer> processes(String condition) throws SQLException {
        try (var statement = observer.createStatement();
                var rows = statement.executeQuery("select pid from pg_stat_activity where application_name = '" + name
                        + "' and " + condition + " order by pid")) {
            var ids = new ArrayList<Integer>();
            while (rows.next()) {
                ids.add(rows.getInt(1));
            }
            return ids;
        }
    }

    private void execute(String sql) throws SQLException {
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
