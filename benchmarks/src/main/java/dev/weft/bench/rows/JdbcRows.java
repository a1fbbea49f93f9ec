package dev.weft.bench.rows;

import dev.weft.bench.Group;
import dev.weft.bench.Placement;
import dev.weft.bench.Row;
import dev.weft.jdbc.Jdbc;
import java.sql.Connection;
import java.sql.SQLException;
import javax.sql.DataSource;
import org.h2.jdbcx.JdbcDataSource;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/**
 * One operation is a row of a number and a text, from H2 in memory. That is the fastest driver, so the wrapper shows most.
 * Both contenders run in a coroutine, and {@code driver} has no wrapper.
 */
@Row(group = Group.SERVICE, title = "JDBC: read a row from H2", goal = 0.77, peers = "driver")
@State(Scope.Benchmark)
@OperationsPerInvocation(JdbcRows.COUNT)
@SuppressWarnings("NullAway.Init")
public class JdbcRows {
    static final int COUNT = 20_000;

    private Connection bare;
    private Connection wrapped;

    @Setup
    public void fill() throws SQLException {
        var source = new JdbcDataSource();
        source.setUrl("jdbc:h2:mem:rows;OPTIMIZE_REUSE_RESULTS=FALSE");
        DataSource cancellable = Jdbc.cancellable(source);
        bare = source.getConnection();
        wrapped = cancellable.getConnection();
        try (var statement = bare.createStatement()) {
            statement.execute(
                    "create table item as select x id, 'item ' || x name from system_range(1, " + COUNT + ")");
        }
    }

    @TearDown
    public void close() throws SQLException {
        wrapped.close();
        bare.close();
    }

    @Benchmark
    public long weft() {
        return Placement.DEFAULT.weft(() -> read(wrapped));
    }

    @Benchmark
    public long driver() {
        return Placement.DEFAULT.weft(() -> read(bare));
    }

    private static long read(Connection connection) throws SQLException {
        try (var statement = connection.prepareStatement("select id, name from item");
                var rows = statement.executeQuery()) {
            long sum = 0;
            while (rows.next()) {
                sum += rows.getLong(1) + rows.getString(2).length();
            }
            return sum;
        }
    }
}
