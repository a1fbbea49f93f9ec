package dev.weft;

import static dev.weft.Coroutines.delay;
import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.retry;
import static dev.weft.test.TestCoroutines.runTest;
import static java.time.Duration.ofHours;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.weft.flow.Flow;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RetryPausesTest extends TracedTest {
    private final Retry backoff = Retry.times(2).backoff(ofMillis(100), ofSeconds(1));

    @Test
    void aFailuresOwnPauseTakesThePlaceOfTheBackOffWithNoLimit() {
        Retry policy =
                backoff.pauseFrom(failure -> Optional.of(ofSeconds(7)).filter(_ -> failure instanceof IOException));
        var failures = List.<Exception>of(checked, first, second).iterator();
        runTest(() -> assertThatThrownBy(() -> retry(policy, () -> {
                    logTime("attempt");
                    raise(failures.next());
                }))
                .isSameAs(second));
        assertTrace("attempt at 0 ms", "attempt at 7000 ms", "attempt at 7200 ms");
    }

    @Test
    void jitterDoesNotShortenItAndAPauseInThePastIsNone() {
        for (long millis : List.of(500L, -500L)) {
            Retry policy = backoff.jitter(1).pauseFrom(_ -> Optional.of(ofMillis(millis)));
            runTest(() -> logTime(
                    catchThrowable(() -> retry(policy, () -> raise(first))).getMessage()));
        }
        assertTrace("first at 1000 ms", "first at 0 ms");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aLongAttemptStartsTheCountAndTheBackOffAnew(boolean inFlow) {
        Retry policy = backoff.resetAfter(ofMillis(150));
        var lasts = List.of(0, 0, 150, 0, 149).iterator();
        Flow<Integer> connection = Flow.flow(_ -> {
            logTime("connected");
            delay(lasts.next());
            raise(first);
        });
        Flow<Integer> retried = connection.retry(policy);
        runTest(() -> assertThatThrownBy(inFlow ? retried::toList : () -> retry(policy, connection::toList))
                .isSameAs(first));
        assertTrace(
                "connected at 0 ms",
                "connected at 100 ms",
                "connected at 300 ms",
                "connected at 550 ms",
                "connected at 750 ms");
    }

    @Test
    void eachCollectorHasItsOwnCountAndACancellationEndsAnyPause() {
        var attempts = new AtomicInteger();
        Flow<Integer> flow = Flow.<Integer>flow(_ -> {
                    attempts.incrementAndGet();
                    raise(first);
                })
                .retry(backoff.resetAfter(ofHours(1)).pauseFrom(_ -> Optional.of(ofMillis(1))))
                .catchError((_, _) -> {});
        Explored.everyWay(20, somewhere -> {
            attempts.set(0);
            boolean cancelled = somewhere.cancel(() -> {
                launch(flow::collect);
                flow.collect();
            });
            assertThat(attempts.get()).isBetween(cancelled ? 0 : 6, 6);
        });
    }

    @Test
    void badArgumentsAreNamedAndTheFailureIsKept() {
        assertThatThrownBy(() -> {
                    var _ = backoff.resetAfter(Duration.ZERO);
                })
                .hasMessageStartingWith("lasted must");
        assertThatThrownBy(() -> retry(backoff.pauseFrom(_ -> null), () -> raise(first)))
                .hasMessageContaining("pauseFrom")
                .hasSuppressedException(first);
    }
}
