package dev.weft.jdbc;

import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.withContext;
import static dev.weft.Coroutines.withTimeout;
import static dev.weft.Coroutines.withTimeoutOrNull;
import static dev.weft.jdbc.Database.execute;
import static dev.weft.jdbc.Database.numbers;
import static java.time.Duration.ofNanos;
import static org.assertj.core.api.Assertions.assertThat;

import dev.weft.CancelledError;
import dev.weft.CoroutineExceptionHandler;
import dev.weft.Task;
import dev.weft.TimedOutException;
import dev.weft.jdbc.Database.Engine;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.support.JdbcTransactionManager;
import org.springframework.transaction.support.TransactionTemplate;

/**
 * With a timeout around one transaction, a caller that gets a result has its rows stored, and a caller that gets the
 * timeout has none. The pool stays healthy.
 */
@Timeout(600)
class TimeoutContractTest extends DatabaseTest {
    private static final int LANES = 3;
    private static final int ROUNDS =
            Boolean.getBoolean("weft.stress") ? 10_000 : Boolean.getBoolean("weft.deep") ? 700 : 150;

    private final List<Throwable> reported = new CopyOnWriteArrayList<>();
    private final Set<Integer> stored = ConcurrentHashMap.newKeySet();
    private final AtomicInteger timeouts = new AtomicInteger();

    /** The ways in which programs write. Each stores the row and its negative, or neither. */
    private enum Style {
        BY_HAND,
        NO_ROLLBACK,
        BATCH,
        SPRING,
        AUTO_COMMIT,
        /** In auto-commit mode, and long enough for a cancel to reach it or to come just too late. */
        SLOW
    }

    @ParameterizedTest
    @EnumSource
    void whatTheCallerIsToldIsWhatIsStored(Engine engine) throws Exception {
        database = new Database(engine, folder);
        database.pool.setMaximumPoolSize(engine == Engine.SQLITE ? 1 : LANES - 1);
        long seed = Long.getLong("weft.seed", 1);
        withContext(CoroutineExceptionHandler.of((_, failure) -> reported.add(failure)), () -> {
            for (int lane = 1; lane < LANES; lane++) {
                int own = lane;
                launch(() -> play(own, seed));
            }
            play(0, seed); // on a platform thread
        });

        assertThat(reported).isEmpty();
        assertThat(new TreeSet<>(database.committed())).as("seed %d", seed).isEqualTo(new TreeSet<>(stored));
        assertThat(database.committed()).doesNotHaveDuplicates();
        assertThat(timeouts.get()).as("timeouts").isBetween(ROUNDS / 10, LANES * ROUNDS - ROUNDS / 10);
        assertPoolIsHealthy();
    }

    /** The timeouts follow how long a transaction takes, so that they fall in every part of it. */
    private void play(int lane, long seed) throws SQLException {
        var random = new SplittableRandom(seed * LANES + lane);
        Map<Style, Double> longest = new EnumMap<>(Style.class);
        for (int round = 1; round <= ROUNDS; round++) {
            int id = lane * ROUNDS + round;
            Style style = Style.values()[random.nextInt(Style.values().length)];
            double usual = longest.getOrDefault(style, 5e6);
            Duration timeout = ofNanos(1000 + (long) (random.nextDouble() * usual) / (random.nextInt(8) == 0 ? 64 : 1));
            if (timed(random.nextBoolean(), timeout, () -> write(style, id))) {
                stored.addAll(List.of(id, -id));
                longest.put(style, usual * 0.85);
            } else {
                timeouts.incrementAndGet();
                longest.put(style, Math.min(usual * 1.15, 1e9));
            }
        }
    }

    private static boolean timed(boolean quiet, Duration timeout, Task<Boolean, SQLException> work)
            throws SQLException {
        try {
            return (quiet ? withTimeoutOrNull(timeout, work) : withTimeout(timeout, work)) != null;
        } catch (TimedOutException timedOut) {
            assertThat(timedOut).hasNoSuppressedExceptions();
            return false;
        }
    }

    private boolean write(Style style, int id) throws SQLException {
        if (style == Style.SPRING) {
            var jdbc = new JdbcTemplate(database.cancellable);
            return new TransactionTemplate(new JdbcTransactionManager(database.cancellable)).execute(_ -> {
                jdbc.update("insert into item values (?)", id);
                jdbc.queryForList("select id from item where id = ?", id);
                return jdbc.update("insert into item values (?)", -id) == 1;
            });
        }
        try (var connection = database.cancellable.getConnection()) {
            if (style == Style.AUTO_COMMIT) {
                execute(connection, "insert into item values (%d), (%d)".formatted(id, -id));
                return true;
            }
            if (style == Style.SLOW) {
                execute(
                        connection,
                        "insert into item select %d union all select %d + 0 * (%s)"
                                .formatted(id, -id, database.briefQuery()));
                return true;
            }
            connection.setAutoCommit(false);
            try {
                insertBoth(connection, id, style == Style.BATCH);
                connection.commit();
            } catch (CancelledError cancelled) {
                if (style != Style.NO_ROLLBACK) {
                    connection.rollback();
                }
                throw cancelled;
            } finally {
                if (style == Style.BY_HAND) {
                    connection.setAutoCommit(true);
                }
            }
            return true;
        }
    }

    private static void insertBoth(Connection connection, int id, boolean inBatch) throws SQLException {
        try (var insert = connection.prepareStatement("insert into item values (?)")) {
            for (int row : List.of(id, -id)) {
                insert.setInt(1, row);
                if (inBatch) {
                    insert.addBatch();
                } else {
                    insert.executeUpdate();
                    assertThat(numbers(connection, "select id from item where id = " + row))
                            .containsExactly(row);
                }
            }
            if (inBatch) {
                insert.executeBatch();
            }
        }
    }

    /** Every connection is there to be borrowed, and a rollback on it undoes its work. */
    private void assertPoolIsHealthy() throws SQLException {
        assertThat(database.pool.getHikariPoolMXBean().getActiveConnections()).isZero();
        List<Connection> all = new ArrayList<>();
        while (all.size() < database.pool.getMaximumPoolSize()) {
            all.add(database.pool.getConnection());
        }
        for (Connection connection : all) {
            try (connection) {
                assertThat(connection.getAutoCommit()).isTrue();
                connection.setAutoCommit(false);
                execute(connection, "insert into item values (0)");
                connection.rollback();
            }
        }
        assertThat(database.committed()).doesNotContain(0);
    }
}
