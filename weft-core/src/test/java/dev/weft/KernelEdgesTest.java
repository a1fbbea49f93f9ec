package dev.weft;

import static dev.weft.Coroutines.async;
import static dev.weft.Coroutines.await;
import static dev.weft.Coroutines.awaitCancellation;
import static dev.weft.Coroutines.coroutineScope;
import static dev.weft.Coroutines.currentJob;
import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.runBlocking;
import static dev.weft.Coroutines.withTimeout;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;

/** Places where two mechanisms of the kernel meet. */
class KernelEdgesTest extends TracedTest {
    private static final ThreadLocal<Object> LOCAL = new ThreadLocal<>();

    @Test
    void cancellationThatRacesTheEntryOfAScopeLeavesNoInterrupt() throws InterruptedException {
        int rounds = STRESS ? 1_000_000 : 5_000;
        var target = new AtomicReference<Job>();
        var canceller = Thread.ofPlatform().daemon().start(() -> {
            while (!Thread.interrupted()) {
                if (target.get() instanceof Job job) {
                    job.cancel();
                    target.set(null);
                }
            }
        });
        long end = System.nanoTime() + Duration.ofSeconds(STRESS ? 20 : 1).toNanos();
        try {
            for (int round = 0; round < rounds && System.nanoTime() < end; round++) {
                assertThatThrownBy(() -> coroutineScope(() -> {
                            target.set(currentJob());
                            while (true) {
                                coroutineScope(() -> {});
                            }
                        }))
                        .isInstanceOf(CancellationException.class);
                spinUntil(() -> target.get() == null);
                assertThat(Thread.interrupted())
                        .as("interrupted in round %d", round)
                        .isFalse();
            }
        } finally {
            canceller.interrupt();
            canceller.join();
        }
    }

    @Test
    void blockKeepsItsResultWhenTheTimeoutMeetsOnlyACompletedChild() throws InterruptedException {
        int result = withTimeout(NEVER, () -> {
            Job scope = currentJob();
            var completed = new CountDownLatch(1);
            var child = async(Start.LAZY, () -> 1);
            child.invokeOnCompletion(_ -> {
                completed.countDown();
                spinUntil(scope::isCancelled);
            });
            child.start();
            completed.await();
            int value = child.await();
            scope.cancel(); // as the timer does, but at this very moment
            return value;
        });
        assertThat(result).isEqualTo(1);
    }

    @Test
    void someoneElsesCancellationPassedOnByAFutureFailsVisibly() {
        var other = CompletableJob.create();
        var future = new CompletableFuture<Integer>();
        other.invokeOnCompletion(future::completeExceptionally);
        other.cancel();
        assertThatThrownBy(() -> runBlocking(() -> launch(() -> await(future))))
                .isInstanceOf(CancellationException.class);
    }

    @Test
    void undispatchedStartFindsItsWayBackToTheBoundThreadThatWaitsForIt() {
        assumeTrue(TUNED);
        try (var bound = Dispatchers.newSingleThread("bound")) {
            runBlocking(bound, () -> {
                launch(
                        Dispatchers.DEFAULT,
                        Start.UNDISPATCHED,
                        () -> launch(bound, Start.UNDISPATCHED, () -> log("a")));
                launch(Dispatchers.UNCONFINED, () -> launch(bound, Start.UNDISPATCHED, () -> log("b")));
                log("c");
            });
        }
        assertTrace("a", "b", "c");
    }

    @Test
    void suspendedCoroutineKeepsNoContextOfTheSiblingsThatRanBeforeIt() {
        var launched = new AtomicInteger();
        try (var scope = CoroutineScope.create(Dispatchers.DEFAULT)) {
            RetentionTest.awaitCollected(2_000, value -> {
                scope.launch(CoroutineContext.of(LOCAL, value), () -> {});
                if (launched.incrementAndGet() % 20 == 0) {
                    scope.launch(() -> awaitCancellation());
                }
            });
            assertThat(scope.job().children()).hasSize(100);
        }
    }

    @Test
    void threadsRestWhileACoroutineIsBlockedInASystemCall() throws Exception {
        assumeTrue(TUNED);
        assertThat(ChildJvm.run(List.of(), Reading.class)).containsExactly("at rest");
    }

    static final class Reading {
        private Reading() {}

        public static void main(String[] arguments) throws InterruptedException {
            CoroutineScope.global().launch(Dispatchers.IO, () -> System.in.read());
            Thread monitor = Thread.getAllStackTraces().keySet().stream()
                    .filter(thread -> thread.getName().equals("weft-timer"))
                    .findAny()
                    .orElseThrow();
            do {
                Thread.sleep(200);
            } while (monitor.getState() != Thread.State.WAITING);
            coroutineScope(() -> launch(() -> Coroutines.delay(1)));
            System.out.println("at rest");
        }
    }
}
