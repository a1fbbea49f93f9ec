package dev.weft.ledger;

import static dev.weft.Coroutines.awaitCancellation;
import static dev.weft.Coroutines.coroutineScope;
import static dev.weft.Coroutines.currentJob;
import static dev.weft.Coroutines.retry;
import static dev.weft.Coroutines.timeLeft;
import static dev.weft.Coroutines.withTimeout;
import static dev.weft.Coroutines.withTimeoutOrNull;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofNanos;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.weft.OutcomeUnknownException;
import dev.weft.Retry;
import dev.weft.TimedOutException;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CancellationException;
import org.hibernate.Session;
import org.junit.jupiter.api.Test;

/** A timeout at each of the moments at which it could make a transaction lie, or hang. */
@NeedsPostgres
class HibernateTimeoutsTest extends OnHibernate {
    /** On a busy machine, an attempt may time out before its commit has begun. */
    private static final Retry UNTIL_IT_COMMITS = Retry.times(50);

    @Test
    void aTimeoutAsTheTransactionBeginsEndsIt() {
        for (int micros = 1; micros <= 1000; micros++) {
            Duration timeout = ofNanos(1000L * micros);
            assertThatThrownBy(() -> withTimeout(
                            timeout,
                            () -> ledger.transaction(1, () -> {
                                entries.save(Entry.of(1));
                                awaitCancellation();
                            })))
                    .isInstanceOf(TimedOutException.class);
        }
        assertThat(server.numbers()).isEmpty();
    }

    @Test
    void aTimeoutEndsTheWaitForThePool() throws SQLException {
        List<Connection> all = borrowAll();
        try {
            assertThatThrownBy(() -> withTimeout(ofMillis(50), () -> entries.save(Entry.of(1))))
                    .isInstanceOf(TimedOutException.class);
            assertThat(pool.getHikariPoolMXBean().getThreadsAwaitingConnection())
                    .isZero();
        } finally {
            for (Connection connection : all) {
                connection.close();
            }
        }
        assertThat(server.numbers()).isEmpty();
    }

    @Test
    void aCommitThatIsRefusedLeavesNothingToTheSessionsNextTransaction() {
        Runnable lateForItsCommit = () -> {
            entries.saveAndFlush(Entry.of(7));
            currentJob().cancel();
        };
        assertThat(inView(() -> catchThrowable(() -> coroutineScope(() -> ledger.transaction(7, lateForItsCommit)))))
                .isInstanceOf(CancellationException.class);
        assertThat(server.numbers()).isEmpty();
        assertThat(ledger.rolledBack()).containsExactly(7);
    }

    @Test
    void aCommitThatOutlastsItsTimeoutGivesItsResultAndIsNotRepeated() {
        server.atCommitOf(2, "perform pg_sleep(0.6)");
        Duration left = retry(
                UNTIL_IT_COMMITS,
                () -> withTimeout(ofMillis(300), () -> {
                    ledger.transaction(2, () -> entries.save(Entry.of(2)));
                    return timeLeft().orElseThrow();
                }));
        assertThat(left).isZero();
        assertThat(server.numbers()).containsExactly(2);
        assertThat(ledger.committed()).containsExactly(2);
    }

    @Test
    void aCommitThatGetsNoAnswerSaysSoAndIsNotRepeated() {
        server.sql.execute("create sequence commits");
        server.atCommitOf(3, "perform nextval('commits'); perform pg_advisory_xact_lock(hashtext(current_schema))");
        server.sql.execute("select pg_advisory_lock(hashtext(current_schema))");
        try {
            assertThatThrownBy(() -> retry(UNTIL_IT_COMMITS, () -> {
                        ledger.forget();
                        withTimeout(ofMillis(300), () -> ledger.transaction(3, () -> entries.save(Entry.of(3))));
                    }))
                    .isNotInstanceOf(TimedOutException.class)
                    .matches(OutcomeUnknownException::isIn);
        } finally {
            server.sql.execute("select pg_advisory_unlock_all()");
        }
        server.sql.execute("select pg_advisory_xact_lock(hashtext(current_schema))"); // after that commit
        assertThat(drawn("commits")).isOne();
        assertThat(server.numbers()).containsExactly(3);
        assertThat(ledger.committed()).isEmpty();
        assertThat(ledger.rolledBack()).isEmpty();
    }

    @Test
    void aCommitAfterATimedOutQueryThrowsAndNoListenerHearsOfACommit() {
        assertThatThrownBy(() -> ledger.transaction(4, () -> {
                    entries.saveAndFlush(Entry.of(4));
                    timeOutAtTheServer();
                }))
                .hasStackTraceContaining("Nothing was committed");
        assertThat(server.numbers()).isEmpty();
        assertThat(ledger.committed()).isEmpty();
        assertThat(ledger.rolledBack()).containsExactly(4);
    }

    @Test
    void aRollbackToASavepointSavesTheTransaction() {
        ledger.transaction(5, () -> {
            entries.saveAndFlush(Entry.of(5));
            Session session = entities.unwrap(Session.class);
            var savepoint = session.doReturningWork(Connection::setSavepoint);
            timeOutAtTheServer();
            session.doWork(connection -> connection.rollback(savepoint));
            entries.save(Entry.of(6));
        });
        assertThat(server.numbers()).containsExactly(5, 6);
        assertThat(ledger.committed()).containsExactly(5);
    }

    /** A timeout that comes before the query has been sent does the transaction no harm, so a longer one follows. */
    private void timeOutAtTheServer() {
        server.sql.execute("create sequence if not exists queries");
        long before = drawn("queries");
        for (Duration timeout = ofMillis(200); drawn("queries") == before; timeout = timeout.multipliedBy(2)) {
            var query = entities.createNativeQuery("select 1 from pg_sleep(600 + 0 * nextval('queries'))");
            assertThat(withTimeoutOrNull(timeout, () -> query.getResultList().size()))
                    .isNull();
        }
    }

    /** A sequence is not rolled back. */
    private long drawn(String sequence) {
        return server.sql.queryForObject("select last_value * is_called::int from " + sequence, Long.class);
    }
}
