package dev.weft.jdbc;

import static dev.weft.Coroutines.currentJob;
import static dev.weft.Coroutines.runBlocking;
import static java.time.Duration.ofHours;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weft.jdbc.Database.Engine;
import java.sql.SQLTransientConnectionException;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Waiting for a connection. */
class PoolWaitTest extends DatabaseTest {
    @ParameterizedTest
    @EnumSource
    void waitEndsWithItsCoroutine(Caller caller) throws Exception {
        open(Engine.H2);
        var patient = Jdbc.cancellable(database.pool, ofHours(1));
        try (var _ = database.pool.getConnection()) {
            var call = caller.start(patient::getConnection);
            Database.until(() -> database.pool.getHikariPoolMXBean().getThreadsAwaitingConnection() == 1);
            call.cancelAndCheck();
            assertThat(database.pool.getHikariPoolMXBean().getThreadsAwaitingConnection())
                    .isZero();
        }
        assertClean();
    }

    @ParameterizedTest
    @EnumSource
    void connectionThatArrivesWithTheCancellationGoesBack(Caller caller) throws Exception {
        open(Engine.H2);
        caller.start(() -> {
                    var job = currentJob();
                    Tap tap = (_, proceed) -> {
                        Object result = proceed.call();
                        job.cancel();
                        return result;
                    };
                    Jdbc.cancellable(tap.on(database.pool)).getConnection();
                })
                .assertCancelled();
        assertClean();
    }

    @Test
    void poolIsAskedOnTheCallersThread() throws Exception {
        open(Engine.H2);
        var asker = new AtomicReference<Thread>();
        Tap tap = (_, proceed) -> {
            asker.compareAndSet(null, Thread.currentThread());
            return proceed.call();
        };
        runBlocking(
                () -> Jdbc.cancellable(tap.on(database.pool)).getConnection().close());
        assertThat(asker).hasValue(Thread.currentThread());
    }

    @Test
    void poolsOwnTimeoutPassesThrough() throws Exception {
        database = new Database(Engine.H2, folder);
        database.pool.setConnectionTimeout(250);
        try (var _ = database.pool.getConnection()) {
            assertThatThrownBy(() -> runBlocking(() -> database.cancellable.getConnection()))
                    .isInstanceOf(SQLTransientConnectionException.class);
        }
    }
}
