package dev.weft.jdbc;

import static dev.weft.Coroutines.currentJob;
import static dev.weft.Coroutines.ensureActive;
import static dev.weft.Coroutines.withTimeout;
import static dev.weft.jdbc.Database.execute;
import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.springframework.transaction.support.TransactionSynchronization.STATUS_COMMITTED;
import static org.springframework.transaction.support.TransactionSynchronization.STATUS_ROLLED_BACK;

import dev.weft.TimedOutException;
import dev.weft.jdbc.Database.Engine;
import java.sql.Connection;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.support.JdbcTransactionManager;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.springframework.transaction.support.TransactionTemplate;

/** A cancelled coroutine commits nothing, by hand or under Spring's transaction manager. */
class TransactionsTest extends DatabaseTest {
    private final List<Integer> springOutcomes = new CopyOnWriteArrayList<>();

    private void insertInSpringTransactionThen(Consumer<JdbcTemplate> rest) {
        var transactions = new TransactionTemplate(new JdbcTransactionManager(database.cancellable));
        transactions.setIsolationLevel(Connection.TRANSACTION_SERIALIZABLE);
        transactions.executeWithoutResult(_ -> {
            TransactionSynchronizationManager.registerSynchronization(new TransactionSynchronization() {
                @Override
                public void afterCompletion(int status) {
                    springOutcomes.add(status);
                }
            });
            var jdbc = new JdbcTemplate(database.cancellable);
            jdbc.update("insert into item values (1)");
            rest.accept(jdbc);
        });
    }

    private void assertRolledBack() throws Exception {
        assertThat(database.committed()).isEmpty();
        assertClean();
    }

    @ParameterizedTest
    @MethodSource("enginesAndCallers")
    void springRollsBackWhenAQueryIsCancelled(Engine engine, Caller caller) throws Exception {
        open(engine);
        var call = caller.start(() -> insertInSpringTransactionThen(jdbc -> jdbc.execute(database.slowQuery())));
        database.awaitRunning();
        call.cancelAndCheck();
        assertThat(springOutcomes).containsExactly(STATUS_ROLLED_BACK);
        assertRolledBack();
    }

    @ParameterizedTest
    @MethodSource("enginesAndCallers")
    void springRollsBackWhenTheCommitIsRefused(Engine engine, Caller caller) throws Exception {
        open(engine);
        caller.start(() -> insertInSpringTransactionThen(_ -> currentJob().cancel()))
                .assertCancelled();
        assertThat(springOutcomes).containsExactly(STATUS_ROLLED_BACK);
        assertRolledBack();
    }

    /** Spring wraps whatever {@code getConnection} throws, errors too. */
    @Test
    void timeoutWhileSpringWaitsForThePoolIsATimeout() throws Exception {
        open(Engine.H2);
        try (var _ = database.pool.getConnection()) {
            assertThatThrownBy(() -> withTimeout(ofMillis(50), () -> insertInSpringTransactionThen(_ -> {})))
                    .isInstanceOf(TimedOutException.class);
        }
        assertRolledBack();
    }

    @ParameterizedTest
    @EnumSource
    void commitThatHasBegunEndsAndIsReported(Caller caller) throws Exception {
        open(Engine.POSTGRESQL);
        database.execute("""
                create table gate ();
                create function pass_gate() returns trigger language plpgsql as 'begin lock gate; return null; end';
                create constraint trigger at_commit after insert on item initially deferred
                    for each row execute function pass_gate()""");
        database.execute("begin; lock gate");
        var call = caller.start(() -> {
            insertInSpringTransactionThen(_ -> {});
            ensureActive();
        });
        Database.until(() -> database.waitsFor("gate"));
        call.job().cancel();
        database.execute("commit");
        call.assertCancelled();
        assertThat(springOutcomes).containsExactly(STATUS_COMMITTED);
        assertThat(database.committed()).containsExactly(1);
        assertClean();
    }

    @ParameterizedTest
    @EnumSource
    void turningAutoCommitOnIsARefusedCommit(Engine engine) throws Exception {
        open(engine);
        Caller.COROUTINE
                .start(() -> {
                    try (var connection = database.cancellable.getConnection()) {
                        connection.setAutoCommit(false);
                        execute(connection, "insert into item values (1)");
                        currentJob().cancel();
                        connection.setAutoCommit(true);
                    }
                })
                .assertCancelled();
        assertRolledBack();
    }

    /** This code never calls rollback, as it catches no error. */
    @ParameterizedTest
    @EnumSource
    void cleanupThatRestoresAutoCommitGoesOnAndCommitsNothing(Engine engine) throws Exception {
        open(engine);
        Caller.COROUTINE
                .start(() -> {
                    var connection = database.cancellable.getConnection();
                    try {
                        connection.setAutoCommit(false);
                        execute(connection, "insert into item values (1)");
                        currentJob().cancel();
                        connection.commit();
                    } finally {
                        connection.setAutoCommit(true);
                        connection.close();
                    }
                })
                .assertCancelled();
        assertRolledBack();
    }

    @ParameterizedTest
    @EnumSource
    void transactionGoesOnFromASavepointAfterAnInnerTimeout(Engine engine) throws Exception {
        open(engine);
        withTimeout(ofMillis(60_000), () -> {
            try (var connection = database.cancellable.getConnection()) {
                connection.setAutoCommit(false);
                execute(connection, "insert into item values (1)");
                var savepoint = connection.setSavepoint();
                assertThatThrownBy(() -> withTimeout(ofMillis(20), () -> execute(connection, database.slowQuery())))
                        .isInstanceOf(TimedOutException.class);
                assertThat(database.committed()).isEmpty();
                connection.rollback(savepoint);
                connection.setAutoCommit(true);
            }
        });
        assertThat(database.committed()).containsExactly(1);
    }
}
