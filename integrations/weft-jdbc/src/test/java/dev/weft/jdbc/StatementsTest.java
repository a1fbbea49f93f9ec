package dev.weft.jdbc;

import static dev.weft.Coroutines.currentJob;
import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.nonCancellable;
import static dev.weft.Coroutines.runBlocking;
import static dev.weft.Coroutines.withTimeout;
import static dev.weft.jdbc.Database.execute;
import static dev.weft.jdbc.Database.numbers;
import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weft.CancelledError;
import dev.weft.TimedOutException;
import dev.weft.jdbc.Database.Engine;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;
import javax.sql.DataSource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Cancellation stops statements at the server, and no others. */
public class StatementsTest extends DatabaseTest {
    private static volatile Runnable insideH2;

    /** H2 calls this in the middle of a statement. */
    public static int callBack() {
        insideH2.run();
        return 1;
    }

    private static void run(DataSource source, String sql) throws SQLException {
        try (var connection = source.getConnection()) {
            execute(connection, sql);
        }
    }

    @ParameterizedTest
    @MethodSource("enginesAndCallers")
    void insertStopsAtTheServerAndKeepsItsConnection(Engine engine, Caller caller) throws Exception {
        open(engine);
        var call = caller.start(() -> run(database.cancellable, "insert into item " + database.slowQuery()));
        database.awaitRunning();
        call.cancelAndCheck();
        assertClean();
        assertThat(database.committed()).isEmpty();
    }

    /** The shortest of these timeouts fall before, and in the middle of, the driver's sending the statement. */
    @ParameterizedTest
    @EnumSource
    void timeoutsInTurnLeaveNothingRunning(Engine engine) throws Exception {
        open(engine);
        for (int round = 0; round < (Boolean.getBoolean("weft.stress") ? 3000 : 60); round++) {
            var timeout = ofMillis(1).multipliedBy(1 + round % 60).dividedBy(20);
            assertThatThrownBy(() -> withTimeout(timeout, () -> run(database.cancellable, database.slowQuery())))
                    .isInstanceOf(TimedOutException.class)
                    .hasNoSuppressedExceptions();
            assertClean();
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"POSTGRESQL", "H2"})
    void batchStops(Engine engine) throws Exception {
        open(engine);
        var call = Caller.COROUTINE.start(() -> {
            try (var connection = database.cancellable.getConnection();
                    var statement = connection.createStatement()) {
                statement.addBatch("insert into item " + database.slowQuery());
                statement.addBatch("insert into item " + database.slowQuery());
                statement.executeBatch();
            }
        });
        database.awaitRunning();
        call.cancelAndCheck();
        assertClean();
        assertThat(database.committed()).isEmpty();
    }

    @ParameterizedTest
    @EnumSource
    void fetchOfLaterRowsStops(Caller caller) throws Exception {
        open(Engine.POSTGRESQL);
        var seen = new CopyOnWriteArrayList<Integer>();
        var call = caller.start(() -> {
            try (var connection = database.cancellable.getConnection();
                    var statement = connection.createStatement()) {
                connection.setAutoCommit(false);
                statement.setFetchSize(2);
                var rows = statement.executeQuery(
                        "select n, pg_sleep(case when n > 2 then 60 else 0 end) slow from generate_series(1, 9) n");
                while (rows.next()) {
                    seen.add(rows.getInt(1));
                }
            }
        });
        Database.until(() -> seen.size() == 2);
        database.awaitRunning();
        call.cancelAndCheck();
        assertThat(seen).containsExactly(1, 2);
        assertClean();
    }

    @ParameterizedTest
    @EnumSource
    void cancelledCoroutineStartsNothingExceptInNonCancellable(Engine engine) throws Exception {
        open(engine);
        Caller.COROUTINE
                .start(() -> {
                    try (var connection = database.cancellable.getConnection();
                            var rows = connection.createStatement().executeQuery("select 1");
                            var insert = connection.prepareStatement("insert into item values (?)")) {
                        currentJob().cancel();
                        insert.setInt(1, 1);
                        insert.addBatch();
                        assertThatThrownBy(insert::executeLargeBatch).isInstanceOf(CancelledError.class);
                        assertThatThrownBy(insert::executeUpdate).isInstanceOf(CancelledError.class);
                        assertThatThrownBy(rows::next).isInstanceOf(CancelledError.class);
                        assertThatThrownBy(connection.getMetaData()::getSchemas).isInstanceOf(CancelledError.class);
                        nonCancellable(() -> execute(connection, "insert into item values (2)"));
                    }
                    database.cancellable.getConnection();
                })
                .assertCancelled();
        assertThat(database.committed()).containsExactly(2);
        assertClean();
    }

    @ParameterizedTest
    @EnumSource(names = {"POSTGRESQL", "H2"})
    void cancelThatCameBeforeTheDriverBeganIsRepeated(Engine engine) throws Exception {
        open(engine);
        var aboutToExecute = new CountDownLatch(1);
        var cancelWasLost = new CountDownLatch(1);
        Tap tap = (method, proceed) -> {
            if (method.equals("execute")) {
                aboutToExecute.countDown();
                cancelWasLost.await();
            }
            Object result = proceed.call();
            if (method.equals("cancel")) {
                cancelWasLost.countDown();
            }
            return result;
        };
        var call = Caller.COROUTINE.start(() -> run(Jdbc.cancellable(tap.on(database.pool)), database.slowQuery()));
        aboutToExecute.await();
        call.cancelAndCheck();
        assertClean();
    }

    @Test
    void nextStatementWaitsForALateCancel() throws Exception {
        open(Engine.POSTGRESQL);
        List<String> log = new CopyOnWriteArrayList<>();
        var executed = new CountDownLatch(1);
        var cancelling = new CountDownLatch(1);
        var caller = new Thread[1];
        Tap tap = (method, proceed) -> {
            if (method.equals("cancel")) {
                cancelling.countDown();
                Database.until(() -> log.contains("first ended") && caller[0].getState() != Thread.State.RUNNABLE);
                log.add("cancel sent");
            }
            Object result = proceed.call();
            if (method.equals("execute")) {
                executed.countDown();
                cancelling.await();
                log.add("first ended");
            }
            return result;
        };
        var call = Caller.PLATFORM_THREAD.start(() -> {
            caller[0] = Thread.currentThread();
            try (var connection = Jdbc.cancellable(tap.on(database.pool)).getConnection()) {
                try {
                    execute(connection, "select 1");
                } finally {
                    log.add("second begins");
                    log.add("second gives " + nonCancellable(() -> numbers(connection, "select 2")));
                }
            }
        });
        executed.await();
        call.cancelAndCheck();
        assertThat(log).containsExactly("first ended", "cancel sent", "second begins", "second gives [2]");
    }

    @Test
    void cancelThatH2DidNotNoticeSparesTheSameQueryLater() throws Exception {
        open(Engine.H2);
        database.execute("create alias call_back for '" + StatementsTest.class.getName() + ".callBack'");
        String query = "select case when x = 1000 then call_back() else 0 end from system_range(1, 1000)";
        var cancelSent = new Semaphore(0);
        Tap tap = (method, proceed) -> {
            Object result = proceed.call();
            if (method.equals("cancel")) {
                cancelSent.release();
            }
            return result;
        };
        Caller.PLATFORM_THREAD
                .start(() -> {
                    var outer = currentJob();
                    insideH2 = () -> {
                        outer.cancel();
                        cancelSent.acquireUninterruptibly();
                    };
                    run(Jdbc.cancellable(tap.on(database.pool)), query);
                })
                .assertCancelled();
        insideH2 = () -> {};
        try (var connection = database.cancellable.getConnection()) {
            assertThat(numbers(connection, query)).hasSize(1000);
        }
    }

    @Test
    void embeddedQueriesStopEvenIfTheyHoldEveryCarrier() throws Exception {
        database = new Database(Engine.H2, folder);
        int carriers = Runtime.getRuntime().availableProcessors();
        database.pool.setMaximumPoolSize(carriers);
        database.sessionId();
        Database.until(() -> database.pool.getHikariPoolMXBean().getIdleConnections() == carriers);
        var calls = new ArrayList<Caller.Call>();
        for (int count = 1; count <= carriers; count++) {
            calls.add(Caller.VIRTUAL_THREAD.start(() -> run(database.cancellable, database.slowQuery())));
        }
        Database.until(() -> database.running() == carriers);
        calls.forEach(call -> call.job().cancel());
        for (var call : calls) {
            call.assertCancelled();
        }
        assertThat(database.running()).isZero();
    }

    /** An interrupt that met H2 in its file would close that for every connection. */
    @Test
    void embeddedFileSurvivesCancellationAtAnyInstant() throws Exception {
        open(Engine.H2);
        database.execute("create table page (text clob)");
        for (int round = 1; round <= 30; round++) {
            var timeout = ofMillis(round).dividedBy(3);
            assertThatThrownBy(() -> withTimeout(timeout, () -> launch(this::writeAndReadForever)))
                    .isInstanceOf(TimedOutException.class)
                    .hasNoSuppressedExceptions();
        }
        database.execute("checkpoint sync");
        assertClean();
    }

    private void writeAndReadForever() throws SQLException {
        while (true) {
            try (var connection = database.cancellable.getConnection();
                    var statement = connection.createStatement()) {
                statement.execute("insert into page values (repeat('x', 10000)); checkpoint");
                var rows = statement.executeQuery("select text from page");
                while (rows.next()) {
                    assertThat(rows.getString(1)).hasSize(10_000);
                }
            }
        }
    }

    @ParameterizedTest
    @EnumSource
    void driversFailurePassesThroughAndCancelsNothing(Engine engine) throws Exception {
        open(engine);
        runBlocking(() -> {
            assertThatThrownBy(() -> run(database.cancellable, "select * from absent"))
                    .isInstanceOfSatisfying(
                            SQLException.class,
                            failure -> assertThat(failure.getMessage()).containsIgnoringCase("absent"));
            run(database.cancellable, "insert into item values (1)");
        });
        assertThat(database.committed()).containsExactly(1);
    }
}
