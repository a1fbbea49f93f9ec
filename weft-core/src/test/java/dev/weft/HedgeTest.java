package dev.weft;

import static dev.weft.Coroutines.delay;
import static dev.weft.Coroutines.hedge;
import static dev.weft.Coroutines.withTimeout;
import static dev.weft.test.TestCoroutines.runTest;
import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class HedgeTest extends TracedTest {
    /** Each attempt takes the next of these times, and fails after a negative one. */
    private Callable<Integer> attempts(int... millis) {
        var begun = new AtomicInteger();
        return () -> {
            int number = begun.getAndIncrement();
            logTime(number + " begins");
            delay(Math.abs(millis[number]));
            return millis[number] < 0 ? raise(new IllegalStateException("attempt " + number)) : number;
        };
    }

    @Test
    void aQuickAnswerNeedsNoSecondAttempt() {
        runTest(() -> logTime("got " + hedge(ofMillis(50), Integer.MAX_VALUE, attempts(10))));
        assertTrace("0 begins at 0 ms", "got 0 at 10 ms");
    }

    @Test
    void attemptsFollowAfterThePauseOrAtOnceAfterAFailure() {
        runTest(() -> logTime("got " + hedge(ofMillis(50), 4, attempts(900, -10, 900, 70))));
        assertTrace(
                "0 begins at 0 ms", "1 begins at 50 ms", "2 begins at 60 ms", "3 begins at 110 ms", "got 3 at 180 ms");
    }

    @Test
    void anEarlierAttemptCanStillWin() {
        runTest(() -> assertThat(hedge(ofMillis(50), 2, attempts(200, -10))).isZero());
    }

    @Test
    void ifAllFailTheFirstFailureCarriesTheOthers() {
        runTest(() -> {
            Throwable thrown = catchThrowable(() -> hedge(ofMillis(50), 3, attempts(-200, -10, -10)));
            assertThat(thrown).hasMessage("attempt 1");
            assertThat(thrown.getSuppressed())
                    .extracting(Throwable::getMessage)
                    .containsExactly("attempt 2", "attempt 0");
        });
    }

    @Test
    void aTimeoutCarriesTheFailuresSoFar() {
        runTest(() -> assertThatThrownBy(() ->
                        withTimeout(ofMillis(90), () -> hedge(ofMillis(50), 2, attempts(-10, 900))))
                .isInstanceOf(TimedOutException.class)
                .hasSuppressedException(new IllegalStateException("attempt 0")));
    }

    @Test
    void badArgumentsAreNamed() {
        assertThatThrownBy(() -> hedge(ofMillis(-1), 1, () -> 1)).hasMessageStartingWith("after must");
        assertThatThrownBy(() -> hedge(ofMillis(1), 0, () -> 1)).hasMessageStartingWith("attempts must");
    }

    @Test
    void noAttemptOutlivesTheCallInAnyScheduleOrAtAnyCancellation() {
        Explored.everyWay(200, somewhere -> {
            var running = new AtomicInteger();
            Callable<Integer> attempt = attempts(-10, 20, 10, 10);
            somewhere.cancel(() -> assertThat(hedge(ofMillis(10), 4, () -> {
                        running.incrementAndGet();
                        try {
                            return attempt.call();
                        } finally {
                            running.decrementAndGet();
                        }
                    }))
                    .isBetween(1, 3));
            assertThat(running).hasValue(0);
        });
    }
}
