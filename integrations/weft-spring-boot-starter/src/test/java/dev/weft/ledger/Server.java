package dev.weft.ledger;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.List;
import java.util.UUID;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.SingleConnectionDataSource;

/** A schema in PostgreSQL, and a view of it that goes past the application and past Weft. */
final class Server implements AutoCloseable {
    private final String schema = "ledger_" + UUID.randomUUID().toString().replace("-", "");
    private final String server = System.getenv("WEFT_POSTGRES_URL");
    private final Connection observer = DriverManager.getConnection(server);

    final JdbcTemplate sql = new JdbcTemplate(new SingleConnectionDataSource(observer, true));

    Server() throws SQLException {
        sql.execute("create schema " + schema);
        observer.setSchema(schema);
    }

    String url() {
        return server + (server.contains("?") ? "&" : "?") + "currentSchema=" + schema + "&ApplicationName=" + schema;
    }

    List<Integer> numbers() {
        return sql.queryForList("select number from entry order by number", Integer.class);
    }

    /** The process ids of those of the application's connections that meet the condition. */
    List<Integer> connections(String condition) {
        return sql.queryForList(
                "select pid from pg_stat_activity where application_name = ? and " + condition, Integer.class, schema);
    }

    /** Has the commit of that number's row run the statement. */
    void atCommitOf(int number, String statement) {
        sql.execute("""
                create function at_commit_%1$d() returns trigger language plpgsql as $$ begin %2$s; return null; end $$;
                create constraint trigger at_commit_%1$d after insert on entry initially deferred
                for each row when (new.number = %1$d) execute function at_commit_%1$d()""".formatted(number, statement));
    }

    @Override
    public void close() throws SQLException {
        try (observer) {
            connections("true").forEach(process -> sql.execute("select pg_terminate_backend(" + process + ")"));
            sql.execute("drop schema " + schema + " cascade");
        }
    }
}
