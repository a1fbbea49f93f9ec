package dev.weft;

import static dev.weft.Coroutines.async;
import static dev.weft.Coroutines.awaitCancellation;
import static dev.weft.Coroutines.coroutineScope;
import static dev.weft.Coroutines.delay;
import static dev.weft.Coroutines.isActive;
import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.nonCancellable;
import static dev.weft.Coroutines.runBlocking;
import static dev.weft.Coroutines.timeLeft;
import static dev.weft.Coroutines.withTimeout;
import static dev.weft.Coroutines.withTimeoutOrNull;
import static dev.weft.test.TestCoroutines.currentTime;
import static dev.weft.test.TestCoroutines.runTest;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofNanos;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.time.temporal.ChronoUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TimeoutTest extends TracedTest {
    private static final Duration SOON = ofMillis(5);

    @Test
    void blockThatFinishesInTimeGivesItsResult() {
        runTest(() -> {
            assertThat(withTimeout(NEVER, () -> 1)).isEqualTo(1);
            assertThat(withTimeoutOrNull(NEVER, () -> 2)).isEqualTo(2);
            assertThat(withTimeout(ChronoUnit.FOREVER.getDuration(), () -> {
                        delay(1);
                        return 3;
                    }))
                    .isEqualTo(3);
            assertThat(currentTime()).isEqualTo(ofMillis(1));
        });
    }

    @Test
    void expiryCancelsTheBlockAndItsChildrenButNotTheCaller() {
        runTest(() -> {
            assertThatThrownBy(() -> withTimeout(SOON, () -> {
                        launchWaiting("child");
                        waitUntilCancelled("block");
                    }))
                    .isInstanceOf(TimedOutException.class);
            assertThat(withTimeoutOrNull(SOON, () -> waitUntilCancelled("second block") + ""))
                    .isNull();
            assertThat(isActive()).isTrue();
            assertThat(currentTime()).isEqualTo(SOON.multipliedBy(2));
        });
        assertThat(trace).containsExactlyInAnyOrder("child cancelled", "block cancelled", "second block cancelled");
    }

    @ParameterizedTest
    @ValueSource(longs = {0, -1, Long.MIN_VALUE})
    void timeoutOfNoTimeNeverRunsTheBlock(long seconds) {
        runTest(() -> {
            assertThatThrownBy(() -> withTimeout(ofSeconds(seconds), () -> log("ran")))
                    .isInstanceOf(TimedOutException.class);
            assertThat(withTimeoutOrNull(ofSeconds(seconds), () -> trace.add("ran")))
                    .isNull();
            assertTrace();
            assertThat(currentTime()).isEqualTo(Duration.ZERO);
        });
    }

    @Test
    void uncaughtTimeoutIsAnOrdinaryFailure() {
        runTest(() -> {
            assertThatThrownBy(() -> coroutineScope(() -> launch(() -> withTimeout(SOON, () -> awaitCancellation()))))
                    .isInstanceOf(TimedOutException.class);
            assertThat(currentTime()).isEqualTo(SOON);
        });
    }

    @Test
    void outerExpiryIsOnlyCancellationToAnInnerTimeout() {
        runTest(() -> {
            assertThatThrownBy(() -> withTimeout(SOON, () -> {
                        withTimeoutOrNull(NEVER, () -> waitUntilCancelled("inner"));
                        log("inner returned");
                    }))
                    .isInstanceOf(TimedOutException.class);
            assertTrace("inner cancelled");
            assertThat(currentTime()).isEqualTo(SOON);
        });
    }

    @Test
    void outerTimeoutOrNullDoesNotSwallowAnInnerExpiry() {
        runTest(() -> {
            assertThatThrownBy(() ->
                            withTimeoutOrNull(NEVER, () -> withTimeout(SOON, () -> waitUntilCancelled("inner"))))
                    .isInstanceOf(TimedOutException.class);
            assertThat(currentTime()).isEqualTo(SOON);
        });
    }

    @Test
    void blockThatReturnsLateKeepsItsResult() {
        runTest(() -> {
            assertThat(withTimeout(SOON, () -> {
                        nonCancellable(() -> delay(20));
                        return "kept";
                    }))
                    .isEqualTo("kept");
            assertThat(currentTime()).isEqualTo(ofMillis(20));
        });
    }

    @Test
    void resultIsDroppedIfExpiryCutAChildShort() {
        runTest(() -> {
            assertThat(withTimeoutOrNull(SOON, () -> launchWaiting("child"))).isNull();
            assertTrace("child cancelled");
            assertThat(currentTime()).isEqualTo(SOON);
        });
    }

    @Test
    void failureDuringCleanupWinsOverTheTimeout() {
        runTest(() -> {
            assertThatThrownBy(() -> withTimeoutOrNull(SOON, () -> failWhenCancelled(first)))
                    .isSameAs(first);
            assertThatThrownBy(() -> withTimeout(SOON, () -> launch(Start.ATOMIC, () -> failWhenCancelled(second))))
                    .isSameAs(second);
            assertThat(currentTime()).isEqualTo(SOON.multipliedBy(2));
        });
    }

    @Test
    void timeoutBoundsCleanupUnderNonCancellable() {
        runTest(() -> launch(
                        Start.ATOMIC,
                        () -> nonCancellable(() ->
                                logTime("result " + withTimeoutOrNull(SOON, () -> waitUntilCancelled("cleanup")))))
                .cancel());
        assertTrace("cleanup cancelled", "result null at 5 ms");
    }

    @Test
    void delayNeverEndsEarly() {
        var duration = ofNanos(1_900_000);
        Runnable measure = () -> {
            long start = System.nanoTime();
            delay(duration);
            assertThat(ofNanos(System.nanoTime() - start)).isGreaterThanOrEqualTo(duration);
        };
        measure.run();
        runBlocking(() -> launch(measure::run));
    }

    @Test
    void delayOfNoTimeKeepsTheTurn() {
        runTest(() -> {
            launch(() -> log("queued"));
            delay(0);
            delay(Long.MIN_VALUE);
            log("body");
            assertThat(currentTime()).isEqualTo(Duration.ZERO);
        });
        assertTrace("body", "queued");
    }

    @Test
    void timeoutsWorkOnTheRealClockOutsideACoroutine() {
        assertThat(withTimeout(ChronoUnit.FOREVER.getDuration(), () -> {
                    delay(1);
                    return 1;
                }))
                .isEqualTo(1);
        long start = System.nanoTime();
        assertThatThrownBy(() -> withTimeout(SOON, () -> awaitCancellation())).isInstanceOf(TimedOutException.class);
        assertThat(ofNanos(System.nanoTime() - start)).isGreaterThanOrEqualTo(SOON);
        assertThat(withTimeoutOrNull(SOON, () -> waitUntilCancelled("block") + ""))
                .isNull();
        assertThat(Thread.currentThread().isInterrupted()).isFalse();
    }

    @Test
    void delaysOverlapAndEndInTheOrderOfTheirDeadlines() {
        runTest(() -> {
            for (int millis : new int[] {30, 10, 20}) {
                launch(() -> {
                    delay(millis);
                    logTime("woke");
                });
            }
        });
        assertTrace("woke at 10 ms", "woke at 20 ms", "woke at 30 ms");
    }

    @Test
    void timeLeftIsThatOfTheEarliestTimeoutThatCanCancelTheCaller() {
        assertThat(timeLeft()).isEmpty();
        runTest(() -> {
            assertThat(timeLeft()).isEmpty();
            withTimeout(ofMillis(100), () -> {
                delay(30);
                assertThat(async(() -> withTimeout(NEVER, () -> timeLeft())).await())
                        .contains(ofMillis(70));
                assertThat(withTimeoutOrNull(ofMillis(5), () -> timeLeft())).contains(ofMillis(5));
                assertThat(CoroutineScope.global().async(() -> timeLeft()).await())
                        .isEmpty();
                nonCancellable(() -> {
                    assertThat(async(() -> timeLeft()).await()).isEmpty();
                    assertThat(withTimeout(NEVER, () -> timeLeft())).contains(NEVER);
                    delay(500);
                });
                assertThat(timeLeft()).contains(Duration.ZERO);
            });
        });
    }
}
