package dev.weft.bench.service;

import static java.util.Objects.requireNonNull;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** A schema for the service in PostgreSQL, and what that server says of the service's connections. */
final class Database implements AutoCloseable {
    private final String name = "shop_bench_" + ProcessHandle.current().pid();
    private final String server = requireNonNull(System.getenv("WEFT_POSTGRES_URL"), "WEFT_POSTGRES_URL");
    private final Connection observer = DriverManager.getConnection(server);

    Database() throws SQLException {
        execute("create schema " + name);
    }

    String url() {
        return server + (server.contains("?") ? "&" : "?") + "currentSchema=" + name + "&ApplicationName=" + name;
    }

    /** The process ids of the service's connections. */
    Set<Integer> connections() throws SQLException {
        return new HashSet<>(
                activity("pid", "true").stream().map(Integer::valueOf).toList());
    }

    /** The traces whose slow queries are running. */
    List<String> slowQueries() throws SQLException {
        return activity("substring(query from 'trace (\\w+)')", "state = 'active' and query like '%pg_sleep%'");
    }

    private List<String> activity(String column, String condition) throws SQLException {
        try (var statement = observer.prepareStatement(
                "select " + column + " from pg_stat_activity where application_name = ? and " + condition)) {
            statement.setString(1, name);
            var values = new ArrayList<String>();
            for (var rows = statement.executeQuery(); rows.next(); ) {
                values.add(rows.getString(1));
            }
            return values;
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
            activity("pg_terminate_backend(pid)", "true");
            execute("drop schema " + name + " cascade");
        }
    }
}
