package dev.weft.jdbc;

import static dev.weft.Coroutines.currentJob;
import static dev.weft.Coroutines.retry;
import static dev.weft.Coroutines.withTimeout;
import static dev.weft.jdbc.Database.execute;
import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.weft.Job;
import dev.weft.OutcomeUnknownException;
import dev.weft.Retry;
import dev.weft.Task;
import dev.weft.TimedOutException;
import dev.weft.jdbc.Database.Engine;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.SQLTransactionRollbackException;
import java.sql.Types;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import javax.sql.DataSource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A timeout around one statement of a transaction, which the code then tries to go on with. */
class InnerTimeoutTest extends DatabaseTest {
    private static final Duration SOON = ofMillis(100);

    private Connection begin(DataSource source) throws SQLException {
        Connection connection = source.getConnection();
        connection.setAutoCommit(false);
        execute(connection, "insert into item values (1)");
        return connection;
    }

    private static void timeOut(Connection connection, String sql) {
        assertThatThrownBy(() -> withTimeout(SOON, () -> execute(connection, sql)))
                .isInstanceOf(TimedOutException.class)
                .hasNoSuppressedExceptions();
    }

    @ParameterizedTest
    @EnumSource
    void commitStoresTheRowsOrThrows(Engine engine) throws Exception {
        open(engine);
        for (String slow : List.of(database.slowQuery(), "insert into item " + database.slowQuery())) {
            for (boolean byAutoCommit : List.of(false, true)) {
                boolean survives =
                        engine != Engine.POSTGRESQL && (engine != Engine.SQLITE || slow.startsWith("select"));
                try (var connection = begin(database.cancellable)) {
                    timeOut(connection, slow);
                    Throwable thrown =
                            catchThrowable(byAutoCommit ? () -> connection.setAutoCommit(true) : connection::commit);
                    if (survives) {
                        assertThat(thrown).isNull();
                    } else {
                        assertThat(thrown)
                                .isInstanceOf(SQLTransactionRollbackException.class)
                                .hasMessageContaining("savepoint");
                    }
                }
                assertThat(database.committed()).isEqualTo(survives ? List.of(1) : List.of());
                assertClean();
                database.execute("delete from item");
            }
        }
    }

    @Test
    void sqliteKeepsNothingOfWhatFollowsACancelledWrite() throws Exception {
        open(Engine.SQLITE);
        try (var connection = begin(database.cancellable)) {
            timeOut(connection, "insert into item " + database.slowQuery());
            var tooLate = connection.setSavepoint();
            connection.rollback(tooLate);
            execute(connection, "insert into item values (2)");
            assertThatThrownBy(connection::commit).isInstanceOf(SQLTransactionRollbackException.class);

            execute(connection, "insert into item values (3)");
            connection.rollback();
            execute(connection, "insert into item values (4)");
            connection.commit();
        }
        assertThat(database.committed()).containsExactly(4);
        assertClean();
    }

    @Test
    void sqliteConnectionThatAnOpenResultKeepsInterruptedIsReplaced() throws Exception {
        open(Engine.SQLITE);
        try (var connection = begin(database.cancellable)) {
            assertThat(connection
                            .createStatement()
                            .executeQuery("select 1 union select 2")
                            .next())
                    .isTrue();
            timeOut(connection, "insert into item " + database.slowQuery());
            assertThatThrownBy(connection::commit).hasMessageContaining("Nothing was committed");
            connection.rollback();
        }
        assertThat(database.sessionId()).isNotEqualTo(sessionId);
        assertThat(database.committed()).isEmpty();
    }

    @Test
    void commitOfAnUnknownDriverIsRefusedUnlessASavepointWasRolledBackTo() throws Exception {
        open(Engine.H2);
        Tap disguise = (method, proceed) -> method.equals("isWrapperFor") ? (Object) false : proceed.call();
        DataSource unknown = Jdbc.cancellable(disguise.on(database.pool));
        try (var connection = begin(unknown)) {
            timeOut(connection, database.slowQuery());
            assertThatThrownBy(connection::commit).isInstanceOf(SQLTransactionRollbackException.class);
        }
        try (var connection = begin(unknown)) {
            var savepoint = connection.setSavepoint();
            timeOut(connection, database.slowQuery());
            connection.rollback(savepoint);
            connection.commit();
        }
        assertThat(database.committed()).containsExactly(1);
    }

    @Test
    void batchThatIsPartlyDoneIsNeverCommittedInSilence() throws Exception {
        open(Engine.H2);
        for (boolean autoCommit : List.of(false, true)) {
            try (var connection = database.cancellable.getConnection();
                    var batch = connection.createStatement()) {
                connection.setAutoCommit(autoCommit);
                batch.addBatch("insert into item values (1)");
                batch.addBatch("insert into item " + database.slowQuery());
                Throwable thrown = catchThrowable(() -> withTimeout(ofMillis(500), () -> batch.executeBatch()));
                assertThat(OutcomeUnknownException.isIn(thrown)).isEqualTo(autoCommit);
                if (!autoCommit) {
                    assertThat(thrown).isInstanceOf(TimedOutException.class);
                    assertThatThrownBy(connection::commit).isInstanceOf(SQLTransactionRollbackException.class);
                }
            }
        }
        assertThat(database.committed()).containsExactly(1);
    }

    @Test
    void writeThatHasEndedGivesItsKeysToACancelledCaller() throws Exception {
        open(Engine.POSTGRESQL);
        var job = new AtomicReference<Job>();
        Tap tap = (method, proceed) -> {
            Object result = proceed.call();
            if (method.equals("executeUpdate")) {
                job.get().cancel();
            }
            return result;
        };
        int key = withTimeout(Duration.ofMinutes(1), () -> {
            job.set(currentJob());
            try (var connection = Jdbc.cancellable(tap.on(database.pool)).getConnection();
                    var insert = connection.prepareStatement("insert into item values (7)", new String[] {"id"})) {
                insert.executeUpdate();
                var keys = insert.getGeneratedKeys();
                return keys.next() && keys.getMetaData().getColumnType(1) == Types.INTEGER ? keys.getInt(1) : 0;
            }
        });
        assertThat(database.committed()).containsExactly(key);
    }

    @Test
    void slowCommitIsReportedAndNotRepeated() throws Exception {
        open(Engine.POSTGRESQL);
        database.execute("""
                create function linger() returns trigger language plpgsql as 'begin perform pg_sleep(1); return null; end';
                create constraint trigger at_commit after insert on item initially deferred
                    for each row execute function linger()""");
        Function<DataSource, Task<String, SQLException>> request = source -> () -> retry(Retry.times(2), () -> {
            try (var connection = begin(source)) {
                return withTimeout(ofMillis(300), () -> {
                    connection.commit();
                    return "stored";
                });
            }
        });
        assertThat(request.apply(database.cancellable).call()).isEqualTo("stored");
        assertThat(database.committed()).containsExactly(1);

        assertThatThrownBy(request.apply(Jdbc.cancellable(database.pool, ofMillis(50)))::call)
                .isInstanceOf(SQLException.class)
                .hasMessageContaining("outcome is unknown")
                .hasCauseInstanceOf(OutcomeUnknownException.class);
        Database.until(() -> database.committed().size() > 1);
        assertThat(database.committed()).containsExactly(1, 1);
    }
}
