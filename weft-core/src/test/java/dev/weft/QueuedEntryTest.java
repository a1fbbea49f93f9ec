package dev.weft;

import static dev.weft.Coroutines.coroutineScope;
import static dev.weft.Coroutines.delay;
import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.runBlocking;
import static dev.weft.Coroutines.withContext;
import static dev.weft.Coroutines.withTimeout;
import static dev.weft.channel.Select.onTimeout;
import static dev.weft.channel.Select.select;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofNanos;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Waits for a turn, beside a coroutine that blocks the dispatcher. */
class QueuedEntryTest extends TracedTest {
    private final CountDownLatch released = new CountDownLatch(1);

    @AutoClose
    private final ExecutorService executor = Executors.newSingleThreadExecutor();

    @AutoClose
    private final CloseableDispatcher single = Dispatchers.newSingleThread("single");

    enum Kind {
        SERIAL,
        LIMITED,
        LIMITED_SERIAL,
        EXECUTOR,
        LIMITED_EXECUTOR,
        BOUND,
        SINGLE_THREAD
    }

    private Dispatcher dispatcherOf(Kind kind) {
        return switch (kind) {
            case SERIAL -> Dispatchers.serial("serial");
            case LIMITED -> Dispatchers.IO.limitedParallelism(1);
            case LIMITED_SERIAL -> Dispatchers.serial("serial").limitedParallelism(5_000);
            case EXECUTOR -> Dispatchers.from(executor);
            case LIMITED_EXECUTOR -> Dispatchers.from(executor).limitedParallelism(2);
            case BOUND -> Dispatchers.boundTo(executor);
            case SINGLE_THREAD -> single;
        };
    }

    /** Runs the body while the dispatcher is blocked, and then makes sure that it has its turn back. */
    private void whileBlocked(Dispatcher dispatcher, Action<?> body) throws Exception {
        var blocking = new CountDownLatch(1);
        coroutineScope(() -> {
            launch(dispatcher, () -> {
                blocking.countDown();
                released.await();
            });
            blocking.await();
            try {
                body.run();
            } finally {
                released.countDown();
            }
        });
        withContext(dispatcher, () -> log("free again"));
    }

    @ParameterizedTest
    @EnumSource
    void timeoutEndsTheWaitToEnterAndTheBlockNeverRuns(Kind kind) throws Exception {
        Dispatcher dispatcher = dispatcherOf(kind);
        Action<?> enter = () -> assertThatThrownBy(() ->
                        withTimeout(ofMillis(10), () -> withContext(dispatcher, () -> log("entered"))))
                .isInstanceOf(TimedOutException.class);
        whileBlocked(dispatcher, () -> {
            enter.run();
            runBlocking(Dispatchers.serial("origin"), () -> launch(enter));
            withContext(Dispatchers.UNCONFINED, enter);
        });
        assertTrace("free again");
    }

    @ParameterizedTest
    @EnumSource
    void cancelledCoroutinesLeaveTheQueueButAnAtomicOneRuns(Kind kind) throws Exception {
        Dispatcher dispatcher = dispatcherOf(kind);
        whileBlocked(dispatcher, () -> {
            launch(dispatcher, Start.ATOMIC, () -> log("atomic")).cancel();
            for (int i = 0; i < 2_000; i++) {
                launch(dispatcher, () -> log("ran")).cancelAndJoin();
                launch(Start.UNDISPATCHED, () -> withContext(dispatcher, () -> log("entered")))
                        .cancelAndJoin();
            }
        });
        assertTrace("atomic", "free again");
    }

    @Test
    void cleanupOfACoroutineThatLeftRunsOnTheTurnOfItsOwnDispatcher() throws Exception {
        Dispatcher blocked = Dispatchers.serial("blocked");
        whileBlocked(
                blocked,
                () -> withContext(Dispatchers.serial("own"), () -> {
                    var job = launch(Start.UNDISPATCHED, () -> {
                        try {
                            withContext(blocked, () -> log("entered"));
                        } finally {
                            log("cleanup");
                        }
                    });
                    launch(() -> log("queued before"));
                    job.cancel();
                    log("canceller");
                }));
        assertTrace("canceller", "queued before", "cleanup", "free again");
    }

    @Test
    void blockedDispatcherKeepsLittleOfThoseWhoLeft() throws Exception {
        Dispatcher blocked = Dispatchers.serial("blocked");
        whileBlocked(
                blocked,
                () -> RetentionTest.awaitCollected(1, value -> {
                    launch(blocked.plus(CoroutineContext.of(new ThreadLocal<>(), value)), () -> {})
                            .cancel();
                    for (int i = 0; i < 200; i++) {
                        launch(blocked, () -> {}).cancel();
                    }
                }));
        assertTrace("free again");
    }

    @Test
    void shortestDelayAndTimeoutClauseGiveUpTheTurn() {
        List<Runnable> waits = List.of(() -> delay(ofNanos(1)), () -> select(onTimeout(ofNanos(1), () -> 0)));
        var ran = new AtomicInteger();
        runBlocking(() -> {
            for (int i = 1; i <= 2_000; i++) {
                launch(ran::incrementAndGet);
                waits.get(i % 2).run();
                assertThat(ran).hasValue(i);
            }
        });
    }
}
