package dev.weft;

import static dev.weft.Coroutines.awaitCancellation;
import static dev.weft.Coroutines.delay;
import static dev.weft.Coroutines.isActive;
import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.nonCancellable;
import static dev.weft.Coroutines.runBlocking;
import static dev.weft.Coroutines.withTimeout;
import static dev.weft.Coroutines.withTimeoutOrNull;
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
        assertThat(withTimeout(NEVER, () -> 1)).isEqualTo(1);
        assertThat(withTimeoutOrNull(NEVER, () -> 2)).isEqualTo(2);
        assertThat(withTimeout(ChronoUnit.FOREVER.getDuration(), () -> {
                    delay(1);
                    return 3;
                }))
                .isEqualTo(3);
    }

    @Test
    void expiryCancelsTheBlockAndItsChildrenButNotTheCaller() {
        runBlocking(() -> {
            assertThatThrownBy(() -> withTimeout(SOON, () -> {
                        launchWaiting("child");
                        waitUntilCancelled("block");
                    }))
                    .isInstanceOf(TimedOutException.class);
            assertThat(withTimeoutOrNull(SOON, () -> waitUntilCancelled("second block") + ""))
                    .isNull();
            assertThat(isActive()).isTrue();
        });
        assertThat(trace).containsExactlyInAnyOrder("child cancelled", "block cancelled", "second block cancelled");
    }

    @ParameterizedTest
    @ValueSource(longs = {0, -1, Long.MIN_VALUE})
    void timeoutOfNoTimeNeverRunsTheBlock(long seconds) {
        assertThatThrownBy(() -> withTimeout(ofSeconds(seconds), () -> log("ran")))
                .isInstanceOf(TimedOutException.class);
        assertThat(withTimeoutOrNull(ofSeconds(seconds), () -> trace.add("ran")))
                .isNull();
        assertTrace();
    }

    @Test
    void uncaughtTimeoutIsAnOrdinaryFailure() {
        assertThatThrownBy(() -> runBlocking(() -> launch(() -> withTimeout(SOON, () -> awaitCancellation()))))
                .isInstanceOf(TimedOutException.class);
    }

    @Test
    void outerExpiryIsOnlyCancellationToAnInnerTimeout() {
        assertThatThrownBy(() -> withTimeout(SOON, () -> {
                    withTimeoutOrNull(NEVER, () -> waitUntilCancelled("inner"));
                    log("inner returned");
                }))
                .isInstanceOf(TimedOutException.class);
        assertThat(trace).doesNotContain("inner returned");
    }

    @Test
    void outerTimeoutOrNullDoesNotSwallowAnInnerExpiry() {
        assertThatThrownBy(() -> withTimeoutOrNull(NEVER, () -> withTimeout(SOON, () -> waitUntilCancelled("inner"))))
                .isInstanceOf(TimedOutException.class);
    }

    @Test
    void blockThatReturnsLateKeepsItsResult() {
        assertThat(withTimeout(SOON, () -> {
                    assertThatThrownBy(() -> awaitCancellation()).isInstanceOf(CancelledError.class);
                    return "kept";
                }))
                .isEqualTo("kept");
    }

    @Test
    void resultIsDroppedIfExpiryCutAChildShort() {
        assertThat(withTimeoutOrNull(SOON, () -> launchWaiting("child"))).isNull();
        assertTrace("child cancelled");
    }

    @Test
    void failureDuringCleanupWinsOverTheTimeout() {
        assertThatThrownBy(() -> withTimeoutOrNull(SOON, () -> failWhenCancelled(first)))
                .isSameAs(first);
        assertThatThrownBy(() -> withTimeout(SOON, () -> launch(Start.ATOMIC, () -> failWhenCancelled(second))))
                .isSameAs(second);
    }

    @Test
    void timeoutBoundsCleanupUnderNonCancellable() {
        inCancelledCoroutine(() ->
                nonCancellable(() -> log("result " + withTimeoutOrNull(SOON, () -> waitUntilCancelled("cleanup")))));
        assertTrace("cleanup cancelled", "result null");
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
        runBlocking(() -> {
            launch(() -> log("queued"));
            delay(0);
            delay(Long.MIN_VALUE);
            log("body");
        });
        assertTrace("body", "queued");
    }
}
