package dev.weft.test;

import static dev.weft.Coroutines.await;
import static dev.weft.Coroutines.coroutineScope;
import static dev.weft.Coroutines.delay;
import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.withTimeout;
import static dev.weft.Coroutines.withTimeoutOrNull;
import static dev.weft.test.TestCoroutines.currentTime;
import static dev.weft.test.TestCoroutines.exploreSchedules;
import static dev.weft.test.TestCoroutines.runTest;
import static java.time.Duration.ofSeconds;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weft.Deferred;
import dev.weft.Dispatchers;
import dev.weft.TimedOutException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.locks.ReentrantLock;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** A coroutine may block in a lock, a latch or a queue of the JDK until another one acts. */
class BlockingInTheJdkTest {
    /** The first such wait of a test gets a quarter of this to end by itself. */
    private static final Duration LIMIT = ofSeconds(4);

    private final List<String> log = new CopyOnWriteArrayList<>();

    private void logTime(String event) {
        log.add(event + " at " + currentTime().toSeconds());
    }

    @Test
    void aLatchThatAnotherCoroutineCountsDownOpensAtThatInstant() {
        runTest(LIMIT, () -> {
            var latch = new CountDownLatch(1);
            for (int i = 0; i < 2; i++) {
                launch(() -> {
                    latch.await();
                    logTime("through");
                    delay(ofSeconds(1));
                    logTime("on");
                });
            }
            delay(ofSeconds(5));
            latch.countDown();
            delay(ofSeconds(100));
        });

        assertThat(log).containsExactly("through at 5", "through at 5", "on at 6", "on at 6");
    }

    @Test
    void aQueueAndALockPassBetweenCoroutinesUnderEverySchedule() {
        exploreSchedules(LIMIT, 10, () -> {
            var queue = new ArrayBlockingQueue<Integer>(1);
            var lock = new ReentrantLock();
            List<Integer> taken = new CopyOnWriteArrayList<>();
            coroutineScope(() -> {
                launch(() -> {
                    for (int i = 0; i < 10; i++) {
                        taken.add(queue.take());
                    }
                });
                for (int user = 0; user < 2; user++) {
                    launch(() -> {
                        lock.lock();
                        try {
                            delay(ofSeconds(1));
                        } finally {
                            lock.unlock();
                        }
                    });
                }
                for (int i = 0; i < 10; i++) {
                    queue.put(i);
                }
            });
            assertThat(taken).isEqualTo(IntStream.range(0, 10).boxed().toList());
            assertThat(currentTime()).isEqualTo(ofSeconds(2));
        });
    }

    @Test
    void aVirtualTimeoutEndsSuchAWaitAtItsInstant() throws InterruptedException {
        runTest(LIMIT, () -> {
            launch(() -> delay(ofSeconds(100)));
            logTime("got " + withTimeoutOrNull(ofSeconds(7), new LinkedBlockingQueue<String>()::take));
        });

        assertThat(log).containsExactly("got null at 7");
    }

    @Test
    void aBlockedCoroutineStillKeepsItsSerialDispatcherToItself() {
        runTest(LIMIT, () -> {
            var serial = Dispatchers.serial("serial");
            var latch = new CountDownLatch(1);
            launch(serial, () -> {
                latch.await();
                logTime("first");
            });
            launch(serial, () -> logTime("second"));
            delay(ofSeconds(3));
            latch.countDown();
        });

        assertThat(log).containsExactly("first at 3", "second at 3");
    }

    @Test
    void aWaitThatAThreadOutsideEndsKeepsTheOrderAndTheClock() {
        runTest(() -> {
            var latch = new CountDownLatch(1);
            launch(() -> {
                CompletableFuture.delayedExecutor(300, MILLISECONDS).execute(latch::countDown);
                withTimeout(Duration.ofMillis(1), () -> latch.await());
                logTime("released");
            });
            launch(() -> logTime("next"));
        });

        assertThat(log).containsExactly("released at 0", "next at 0");
    }

    @Test
    void aVirtualTimeoutAroundARealFuturePointsToRealTime() {
        assertThatThrownBy(() -> runTest(() -> withTimeout(ofSeconds(1), () -> await(new CompletableFuture<>()))))
                .isInstanceOf(TimedOutException.class)
                .hasMessageStartingWith("Timed out after 1 s")
                .hasMessageContaining("realTime");
        assertThatThrownBy(() -> runTest(() -> {
                    Deferred<String> reply = Deferred.from(new CompletableFuture<>());
                    assertThat(withTimeoutOrNull(ofSeconds(1), reply::await)).isNotNull();
                }))
                .isInstanceOf(AssertionError.class)
                .hasStackTraceContaining("put that timeout in realTime");
        assertThatThrownBy(() -> runTest(() -> withTimeout(ofSeconds(1), () -> delay(ofSeconds(2)))))
                .hasMessage("Timed out after 1 s");
    }
}
