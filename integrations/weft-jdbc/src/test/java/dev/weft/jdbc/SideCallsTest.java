package dev.weft.jdbc;

import static dev.weft.Coroutines.awaitCancellation;
import static dev.weft.Coroutines.coroutineScope;
import static dev.weft.Coroutines.currentJob;
import static dev.weft.Coroutines.ensureActive;
import static dev.weft.Coroutines.uninterrupted;
import static dev.weft.Coroutines.withTimeout;
import static dev.weft.Coroutines.withTimeoutOrNull;
import static dev.weft.jdbc.Database.execute;
import static java.time.Duration.ofHours;
import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weft.ThrowingConsumer;
import dev.weft.TimedOutException;
import dev.weft.jdbc.Database.Engine;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import javax.sql.DataSource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.SingleConnectionDataSource;

/** Calls other than statements that talk to the server. */
class SideCallsTest extends DatabaseTest {
    /** Its rows come slowly, and without end as far as a test can tell. */
    private static final String STREAM = "select repeat('x', 20000), sleep(0.01) from item a, item b, item c, item d";

    private DataSource patient;

    private void openWithRows(Engine engine, int count) throws SQLException {
        open(engine);
        patient = Jdbc.cancellable(database.pool, ofHours(1));
        for (int id = 1; id <= count; id++) {
            database.execute("insert into item values (" + id + ")");
        }
    }

    private static ResultSet stream(Engine engine, Statement statement) throws SQLException {
        statement.setFetchSize(engine == Engine.MYSQL ? Integer.MIN_VALUE : 1);
        return statement.executeQuery(STREAM);
    }

    @ParameterizedTest
    @EnumSource(names = {"MYSQL", "MARIADB"})
    void streamingResultStopsWhereverTheTimeoutFindsItsReader(Engine engine) throws Exception {
        openWithRows(engine, 20);
        List<ThrowingConsumer<ResultSet, SQLException>> readers = List.of(
                rows -> {
                    while (rows.next()) {
                        rows.getString(1);
                    }
                },
                _ -> awaitCancellation(),
                rows -> {
                    rows.close();
                    ensureActive();
                });
        for (var reader : readers) {
            for (boolean closesStatement : List.of(true, false)) {
                assertThatThrownBy(() -> withTimeout(ofMillis(200), () -> {
                            try (var connection = patient.getConnection()) {
                                var statement = connection.createStatement();
                                try (var _ = closesStatement ? statement : null) {
                                    reader.accept(stream(engine, statement));
                                }
                            }
                        }))
                        .isInstanceOf(TimedOutException.class)
                        .hasNoSuppressedExceptions();
                database.assertClean(database.sessionId()); // older drivers give up the connection
            }
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"MYSQL", "MARIADB"})
    void warningsOfACancelledCoroutineLeaveItsConnectionOpen(Engine engine) throws Exception {
        open(engine);
        Caller.COROUTINE
                .start(() -> {
                    try (var connection = database.cancellable.getConnection();
                            var statement = connection.createStatement()) {
                        statement.execute("select 1 / 0");
                        currentJob().cancel();
                        assertThat((Throwable) statement.getWarnings()).hasMessageContaining("Division");
                        connection.getWarnings();
                    }
                    ensureActive();
                })
                .assertCancelled();
        assertClean();
    }

    @Test
    void metadataThatWaitsForALockStopsAtTheServer() throws Exception {
        openWithRows(Engine.POSTGRESQL, 0);
        List<ThrowingConsumer<PreparedStatement, SQLException>> lookups =
                List.of(PreparedStatement::getParameterMetaData, PreparedStatement::getMetaData);
        for (var lookup : lookups) {
            database.execute("begin; lock item");
            var call = Caller.COROUTINE.start(() -> {
                try (var connection = patient.getConnection();
                        var statement = connection.prepareStatement("select * from item where id = ?")) {
                    lookup.accept(statement);
                }
            });
            Database.until(() -> database.waitsFor("item"));
            call.cancelAndCheck();
            database.execute("commit");
            assertClean();
        }
        Caller.COROUTINE
                .start(() -> {
                    try (var connection = patient.getConnection()) {
                        var columns = connection
                                .createStatement()
                                .executeQuery("select * from item")
                                .getMetaData();
                        currentJob().cancel();
                        assertThat(columns.getColumnLabel(1)).isEqualTo("id");
                        columns.isNullable(1);
                    }
                })
                .assertCancelled();
        assertClean();
    }

    @ParameterizedTest
    @EnumSource
    void longResultGivesEveryValue(Engine engine) throws Exception {
        openWithRows(engine, 40);
        List<String> values = coroutineScope(() -> {
            try (var connection = patient.getConnection();
                    var rows = connection.createStatement().executeQuery("select id from item order by id")) {
                List<String> read = new ArrayList<>();
                while (rows.next()) {
                    read.add(rows.getLong(1) + " " + rows.getString("id") + " " + rows.getObject(1) + " "
                            + rows.wasNull());
                }
                return read;
            }
        });
        assertThat(values).hasSize(40).startsWith("1 1 1 false").endsWith("40 40 40 false");
    }

    @ParameterizedTest
    @EnumSource(names = {"POSTGRESQL", "MYSQL", "MARIADB"})
    void abortedConnectionIsNeverHandedOutAgain(Engine engine) throws Exception {
        open(engine);
        Tap cannotCancel = (method, proceed) -> switch (method) {
            case "cancel" -> null;
            case "isWrapperFor" -> false;
            default -> proceed.call();
        };
        var call = Caller.COROUTINE.start(() -> {
            try (var connection = Jdbc.cancellable(cannotCancel.on(database.pool), ofMillis(50))
                    .getConnection()) {
                execute(connection, database.slowQuery().replace("60", "2"));
            }
        });
        database.awaitRunning();
        call.cancelAndCheck();
        assertThat(database.sessionId()).isNotEqualTo(sessionId);
    }

    @Test
    void poolsOwnMethodsTakeTheOriginalConnection() throws Exception {
        open(Engine.H2);
        try (var connection = database.cancellable.getConnection()) {
            database.pool.evictConnection(Jdbc.original(connection));
        } catch (SQLException closedByThePool) {
            assertThat((Throwable) closedByThePool).hasMessageContaining("closed");
        }
        assertThat(database.sessionId()).isNotEqualTo(sessionId);
    }

    @Test
    void singleConnectionOutlastsItsFirstUse() throws Exception {
        try (var single = new SingleConnectionDataSource("jdbc:h2:mem:", false)) {
            DataSource wrapped = Jdbc.cancellable(Jdbc.cancellable(single));
            var jdbc = new JdbcTemplate(wrapped);
            jdbc.execute("create table item (id int)");
            assertThat(jdbc.queryForList("select * from item")).isEmpty();
            assertThat(List.of(wrapped)).contains(wrapped);
            assertThat(wrapped).hasToString("Jdbc.cancellable(" + single + ")");
        }
    }

    @Test
    void waitForThePoolIsNotInterruptedInUninterrupted() throws Exception {
        database = new Database(Engine.H2, folder);
        database.pool.setConnectionTimeout(300);
        var interrupted = new AtomicBoolean();
        Tap tap = (_, proceed) -> {
            try {
                return proceed.call();
            } finally {
                interrupted.set(Thread.currentThread().isInterrupted());
            }
        };
        DataSource impatient = Jdbc.cancellable(tap.on(database.pool), ofMillis(1));
        try (var _ = database.pool.getConnection()) {
            assertThat(withTimeoutOrNull(ofMillis(50), () -> uninterrupted(() -> impatient.getConnection())))
                    .isNull();
        }
        assertThat(interrupted).isFalse();
    }
}
