package dev.weft.ledger;

import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.withContext;
import static dev.weft.Coroutines.withTimeout;
import static dev.weft.Coroutines.withTimeoutOrNull;
import static java.time.Duration.ofNanos;
import static org.assertj.core.api.Assertions.assertThat;

import dev.weft.CoroutineExceptionHandler;
import dev.weft.Task;
import dev.weft.TimedOutException;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.transaction.support.TransactionSynchronizationManager;

/**
 * With a timeout around one transaction, a caller that gets a result has its rows stored, and a caller that gets the
 * timeout has none. The listeners hear the same, and the pool keeps its connections.
 */
@NeedsPostgres
@ExtendWith(OutputCaptureExtension.class)
@Tag("deep")
class HibernateContractTest extends OnHibernate {
    private static final long SEED = Long.getLong("weft.seed", 1);
    private static final int LANES = POOL_SIZE + 1;
    private static final int ROUNDS = Boolean.getBoolean("weft.stress") ? 20_000 : 1500;

    private final List<Throwable> reported = new CopyOnWriteArrayList<>();
    private final Map<Integer, Style> answered = new ConcurrentHashMap<>();
    private final Map<Integer, Style> timedOut = new ConcurrentHashMap<>();

    /** The ways in which programs use JPA. Each that writes stores the number and its negative, or neither. */
    private enum Style {
        FLUSH_AT_COMMIT,
        FLUSH_AND_READ,
        BULK_UPDATE,
        WITH_JDBC,
        ISOLATED,
        /** Long enough for a cancel to reach it or to come just too late. */
        SLOW,
        OPEN_IN_VIEW,
        /** In the repository's own transaction, with no listener. */
        REPOSITORY,
        READ_ONLY
    }

    @Test
    @Timeout(600)
    void whatTheCallerIsToldIsWhatIsStored(CapturedOutput log) throws SQLException {
        for (Connection connection : borrowAll()) {
            connection.close();
        }
        List<Integer> connections = server.connections("true");
        int logged = log.length();

        withContext(CoroutineExceptionHandler.of((_, failure) -> reported.add(failure)), () -> {
            for (int lane = 1; lane < LANES; lane++) {
                int own = lane;
                launch(() -> play(own));
            }
            play(0); // on a platform thread
        });

        assertThat(reported).as("seed %d", SEED).isEmpty();
        assertThat(server.numbers())
                .as("seed %d", SEED)
                .isEqualTo(answeredExcept(Set.of(Style.READ_ONLY))
                        .flatMap(number -> Stream.of(number, -number))
                        .sorted()
                        .toList());
        assertThat(ledger.committed().stream().sorted().toList())
                .as("seed %d", SEED)
                .isEqualTo(answeredExcept(Set.of(Style.READ_ONLY, Style.REPOSITORY))
                        .sorted()
                        .toList());
        assertThat(ledger.rolledBack()).as("seed %d", SEED).isNotEmpty().allMatch(timedOut::containsKey);
        assertThat(Set.copyOf(answered.values())).containsExactlyInAnyOrder(Style.values());
        assertThat(Set.copyOf(timedOut.values())).containsExactlyInAnyOrder(Style.values());
        assertThat(server.connections("true")).as("seed %d", SEED).containsExactlyInAnyOrderElementsOf(connections);
        assertThat(log.getAll().substring(logged)).as("seed %d", SEED).doesNotContain(" ERROR ", " WARN ");
    }

    private Stream<Integer> answeredExcept(Set<Style> styles) {
        return answered.keySet().stream().filter(number -> !styles.contains(answered.get(number)));
    }

    /** The timeouts follow how long a transaction takes, so that they fall in every part of it. */
    private void play(int lane) {
        var random = new SplittableRandom(SEED * LANES + lane);
        Map<Style, Double> longest = new EnumMap<>(Style.class);
        for (int round = 1; round <= ROUNDS; round++) {
            int number = lane * ROUNDS + round;
            Style style = Style.values()[random.nextInt(Style.values().length)];
            double share = random.nextInt(8) == 0 ? Math.pow(2, -random.nextDouble(16)) : random.nextDouble();
            Duration timeout = ofNanos(1000 + (long) (share * longest.getOrDefault(style, 1e7)));
            boolean quiet = random.nextBoolean();
            boolean done = style == Style.OPEN_IN_VIEW
                    ? inView(() -> timed(quiet, timeout, style, number))
                    : timed(quiet, timeout, style, number);
            (done ? answered : timedOut).put(number, style);
            longest.put(style, Math.min(longest.getOrDefault(style, 1e7) * (done ? 0.85 : 1.15), 1e9));
            assertThat(TransactionSynchronizationManager.getResourceMap()).isEmpty();
        }
    }

    private boolean timed(boolean quiet, Duration timeout, Style style, int number) {
        Task<Boolean, RuntimeException> work = () -> {
            run(style, number);
            return true;
        };
        try {
            return (quiet ? withTimeoutOrNull(timeout, work) : withTimeout(timeout, work)) != null;
        } catch (TimedOutException timeOut) {
            assertThat(timeOut).hasNoSuppressedExceptions();
            return false;
        }
    }

    private void run(Style style, int number) {
        List<Entry> both = List.of(Entry.of(number), Entry.of(-number));
        switch (style) {
            case FLUSH_AT_COMMIT, OPEN_IN_VIEW -> ledger.transaction(number, () -> both.forEach(entities::persist));
            case FLUSH_AND_READ -> ledger.transaction(number, () -> both.forEach(this::saveAndRead));
            case BULK_UPDATE ->
                ledger.transaction(number, () -> {
                    entries.saveAndFlush(Entry.of(number));
                    assertThat(entries.renumber(number, -number)).isOne();
                    entries.save(Entry.of(number));
                });
            case WITH_JDBC ->
                ledger.transaction(number, () -> {
                    entries.save(Entry.of(number));
                    new JdbcTemplate(pool).update("insert into entry (id, number) values (?, ?)", -number, -number);
                });
            case ISOLATED -> ledger.isolated(number, () -> entries.saveAll(both));
            case SLOW ->
                ledger.transaction(number, () -> {
                    entries.saveAllAndFlush(both);
                    entities.createNativeQuery("select 1 from pg_sleep(0.005)").getResultList();
                });
            case REPOSITORY -> entries.saveAll(both);
            case READ_ONLY ->
                ledger.reading(() -> assertThat(entries.findByNumber(number)).isEmpty());
        }
    }

    private void saveAndRead(Entry entry) {
        entries.saveAndFlush(entry);
        assertThat(entries.findByNumber(entry.number)).containsExactly(entry);
    }
}
