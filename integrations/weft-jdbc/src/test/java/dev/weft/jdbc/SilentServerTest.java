package dev.weft.jdbc;

import static dev.weft.Coroutines.currentJob;
import static dev.weft.Coroutines.ensureActive;
import static dev.weft.jdbc.Database.execute;
import static java.time.Duration.ofHours;
import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weft.jdbc.Database.Engine;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import javax.sql.DataSource;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.postgresql.ds.PGSimpleDataSource;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.support.JdbcTransactionManager;
import org.springframework.transaction.support.TransactionTemplate;

/** A network that delays or swallows what is sent to the server. */
class SilentServerTest extends DatabaseTest {
    private Relay relay;
    private DataSource impatient;

    @BeforeEach
    void connectThroughRelay() throws Exception {
        database = new Database(Engine.POSTGRESQL, folder);
        relay = new Relay(database.url + "&cancelSignalTimeout=3600&sslmode=disable");
        database.pool.setJdbcUrl(relay.url());
        sessionId = database.sessionId();
        impatient = Jdbc.cancellable(database.pool, ofMillis(100));
    }

    @AfterEach
    void closeRelay() throws Exception {
        if (relay != null) {
            relay.close();
        }
    }

    private void assertConnectionIsReplaced() throws SQLException {
        relay.hold(false, false);
        assertThat(database.pool.getHikariPoolMXBean().getActiveConnections()).isZero();
        assertThat(database.sessionId()).isNotEqualTo(sessionId);
        assertThat(database.committed()).isEmpty();
    }

    @ParameterizedTest
    @EnumSource
    void unansweredCancelAbortsAndSpringStillSeesOnlyCancellation(Caller caller) throws Exception {
        var call = caller.start(() -> new TransactionTemplate(new JdbcTransactionManager(impatient))
                .executeWithoutResult(
                        _ -> new JdbcTemplate(impatient).execute("insert into item " + database.slowQuery())));
        database.awaitRunning();
        relay.hold(true, true);
        call.cancelAndCheck();
        assertConnectionIsReplaced();
    }

    @Test
    void cancelThatOvertookItsStatementIsRepeated() throws Exception {
        var call = Caller.COROUTINE.start(() -> {
            try (var connection = Jdbc.cancellable(database.pool, ofHours(1)).getConnection()) {
                relay.hold(true, false);
                execute(connection, database.slowQuery());
            }
        });
        relay.held.acquire();
        call.job().cancel();
        relay.ended.acquire();
        relay.hold(false, false);
        call.assertCancelled();
        assertClean();
    }

    @Test
    void cancelStillUnderWayWhenItsStatementHasEndedCostsTheConnection() throws Exception {
        database.execute("begin; lock item");
        var call = Caller.COROUTINE.start(() -> {
            try (var connection = impatient.getConnection()) {
                execute(connection, "select * from item");
            }
        });
        Database.until(() -> database.waitsFor("item"));
        relay.hold(false, true);
        call.job().cancel();
        relay.held.acquire();
        database.execute("commit");
        call.assertCancelled();
        assertConnectionIsReplaced();
    }

    @Test
    void driverThatCannotCancelIsAborted() throws Exception {
        Tap tap = (method, proceed) -> switch (method) {
            case "cancel" -> throw new SQLFeatureNotSupportedException();
            case "isWrapperFor" -> false;
            default -> proceed.call();
        };
        var call = Caller.COROUTINE.start(() -> {
            try (var connection =
                    Jdbc.cancellable(tap.on(database.pool), ofMillis(100)).getConnection()) {
                execute(connection, database.slowQuery());
            }
        });
        database.awaitRunning();
        call.cancelAndCheck();
        assertConnectionIsReplaced();
    }

    @Test
    void unansweredRollbackAborts() throws Exception {
        Caller.COROUTINE
                .start(() -> {
                    try (var connection = impatient.getConnection()) {
                        connection.setAutoCommit(false);
                        execute(connection, "insert into item values (1)");
                        relay.hold(true, false);
                        currentJob().cancel();
                        connection.rollback();
                        connection.setAutoCommit(true);
                    }
                    ensureActive();
                })
                .assertCancelled();
        assertConnectionIsReplaced();
    }

    @Test
    void unansweredCommitAbortsAndFailsAsItsOutcomeIsUnknown() throws Exception {
        var call = Caller.PLATFORM_THREAD.start(() -> {
            try (var connection = impatient.getConnection()) {
                connection.setAutoCommit(false);
                execute(connection, "select 1");
                relay.hold(true, false);
                assertThatThrownBy(connection::commit).isInstanceOf(SQLException.class);
            }
            ensureActive();
        });
        relay.held.acquire();
        call.cancelAndCheck();
        assertConnectionIsReplaced();
    }

    @Test
    void unansweredLoginEnds() throws Exception {
        var unpooled = new PGSimpleDataSource();
        unpooled.setUrl(relay.url());
        relay.hold(false, true);
        var call = Caller.COROUTINE.start(Jdbc.cancellable(unpooled, ofMillis(100))::getConnection);
        relay.held.acquire();
        call.cancelAndCheck();
    }
}
