package dev.weft.resilience4j;

import static dev.weft.Coroutines.async;
import static dev.weft.Coroutines.awaitCancellation;
import static dev.weft.Coroutines.coroutineScope;
import static dev.weft.Coroutines.currentJob;
import static dev.weft.Coroutines.delay;
import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.nonCancellable;
import static dev.weft.Coroutines.race;
import static dev.weft.Coroutines.withTimeout;
import static dev.weft.Coroutines.withTimeoutOrNull;
import static dev.weft.resilience4j.Resilience4j.withCircuitBreaker;
import static dev.weft.test.TestCoroutines.currentTime;
import static dev.weft.test.TestCoroutines.runCurrent;
import static dev.weft.test.TestCoroutines.runTest;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weft.Action;
import dev.weft.CompletableJob;
import dev.weft.Job;
import dev.weft.Task;
import dev.weft.TimedOutException;
import dev.weft.flow.Flow;
import io.github.resilience4j.circuitbreaker.CallNotPermittedException;
import io.github.resilience4j.circuitbreaker.CircuitBreaker;
import io.github.resilience4j.circuitbreaker.CircuitBreaker.State;
import io.github.resilience4j.circuitbreaker.CircuitBreakerConfig;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeoutException;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;

class CircuitBreakerTest {
    private static final Duration SECOND = Duration.ofSeconds(1);
    private static final Duration HOUR = Duration.ofHours(1);
    private static final int PROBES = 2;

    private CircuitBreaker breaker;
    private List<String> events;

    CircuitBreakerTest() {
        configure(config -> config);
    }

    private void configure(UnaryOperator<CircuitBreakerConfig.Builder> settings) {
        var config = CircuitBreakerConfig.custom().permittedNumberOfCallsInHalfOpenState(PROBES);
        breaker = CircuitBreaker.of("prices", settings.apply(config).build());
        events = Events.of(breaker);
    }

    private void halfOpen() {
        breaker.transitionToOpenState();
        breaker.transitionToHalfOpenState();
        events.clear();
    }

    private String hang() {
        return withCircuitBreaker(breaker, () -> (String) awaitCancellation());
    }

    private void timeOut() {
        runTest(() -> assertThat(withTimeoutOrNull(SECOND, this::hang)).isNull());
    }

    private void assertNothingCountedAndEveryProbeIsLeft() {
        assertThat(events).isEmpty();
        int left = 0;
        while (breaker.tryAcquirePermission()) {
            left++;
        }
        assertThat(left).isEqualTo(PROBES);
    }

    @Test
    void resultsAndExceptionsPassThroughAndCount() {
        var down = new IOException("down");
        assertThat(withCircuitBreaker(breaker, () -> "10.00")).isEqualTo("10.00");
        withCircuitBreaker(breaker, () -> {});
        assertThatThrownBy(() -> withCircuitBreaker(breaker, (Action<IOException>) () -> {
                    throw down;
                }))
                .isSameAs(down);
        assertThat(events).containsExactly("SUCCESS", "SUCCESS", "IOException");
    }

    @Test
    void theConfigurationJudgesResultsAndExceptions() {
        configure(config -> config.recordResult(_ -> true).ignoreExceptions(NumberFormatException.class));
        withCircuitBreaker(breaker, () -> "busy");
        withCircuitBreaker(breaker, () -> {});
        assertThatThrownBy(() -> withCircuitBreaker(breaker, () -> Integer.parseInt("x")))
                .isInstanceOf(NumberFormatException.class);
        assertThat(events).containsExactly("ResultRecordedAsFailureException", "SUCCESS", "IGNORED_ERROR");
    }

    @Test
    void anOpenBreakerRefusesTheCall() {
        breaker.transitionToOpenState();
        assertThatThrownBy(this::hang).isInstanceOf(CallNotPermittedException.class);
        assertThat(events).containsExactly("STATE_TRANSITION", "NOT_PERMITTED");
    }

    @Test
    void theCallIncludesItsChildren() {
        runTest(() -> {
            assertThatThrownBy(() -> withCircuitBreaker(
                            breaker,
                            () -> launch(() -> {
                                delay(SECOND);
                                throw new IOException("down");
                            })))
                    .hasCauseInstanceOf(IOException.class);
            assertThat(currentTime()).isEqualTo(SECOND);
        });
        assertThat(events).containsExactly("IOException");
    }

    @Test
    void timedOutProbesOpenTheBreakerAgain() {
        halfOpen();
        timeOut();
        timeOut();
        assertThat(events).containsExactly("TimedOutException", "TimedOutException", "STATE_TRANSITION");
        assertThat(breaker.getState()).isEqualTo(State.OPEN);
    }

    @Test
    void aTimeoutCountsHoweverFarOutItIs() {
        runTest(() -> {
            withTimeoutOrNull(SECOND, () -> withTimeout(HOUR, this::hang));
            withTimeoutOrNull(HOUR, () -> withTimeoutOrNull(SECOND, this::hang));
            withTimeoutOrNull(
                    SECOND, () -> async(() -> race(this::hang, this::hang)).await());
        });
        assertThat(events).hasSize(4).containsOnly("TimedOutException");
    }

    @Test
    void aTimeoutInsideTheCallCountsOnce() {
        runTest(() -> assertThatThrownBy(() -> withTimeout(
                        HOUR, () -> withCircuitBreaker(breaker, () -> withTimeout(SECOND, () -> delay(HOUR)))))
                .isInstanceOf(TimedOutException.class));
        assertThat(events).containsExactly("TimedOutException");
    }

    @Test
    void aWholeResultThatComesLateIsASuccess() {
        runTest(() -> assertThat(withTimeout(
                        SECOND,
                        () -> withCircuitBreaker(
                                breaker,
                                () -> nonCancellable(() -> {
                                    delay(HOUR);
                                    return "stored";
                                }))))
                .isEqualTo("stored"));
        assertThat(events).containsExactly("SUCCESS");
    }

    @Test
    void aFailureThatWinsOverTheTimeoutCountsAsItself() {
        runTest(() -> assertThatThrownBy(() -> withTimeout(
                        SECOND,
                        () -> withCircuitBreaker(breaker, () -> {
                            try {
                                delay(HOUR);
                            } finally {
                                Integer.parseInt("x");
                            }
                        })))
                .isInstanceOf(NumberFormatException.class));
        assertThat(events).containsExactly("NumberFormatException");
    }

    @Test
    void aBreakerThatListsTheJdksTimeoutGetsThat() {
        configure(config -> config.recordExceptions(IOException.class, TimeoutException.class));
        timeOut();
        assertThat(events).containsExactly("TimeoutException");
    }

    @Test
    void aTimeoutThatTheBreakerDoesNotRecordIsNoSuccess() {
        configure(config -> config.recordExceptions(IOException.class));
        halfOpen();
        timeOut();
        assertNothingCountedAndEveryProbeIsLeft();
    }

    @Test
    void aBreakerCanIgnoreTimeouts() {
        configure(config -> config.ignoreExceptions(TimedOutException.class));
        timeOut();
        assertThat(events).containsExactly("IGNORED_ERROR");
    }

    @Test
    void aLostRaceCountsAsNothingEvenUnderATimeout() {
        halfOpen();
        runTest(() -> withTimeout(HOUR, () -> {
            for (int round = 0; round <= PROBES; round++) {
                assertThat(race(this::hang, () -> {
                            delay(SECOND);
                            return "cached";
                        }))
                        .isEqualTo("cached");
            }
        }));
        assertNothingCountedAndEveryProbeIsLeft();
    }

    @Test
    void aLostRaceThatClosesASocketCountsAsNothing() throws IOException {
        halfOpen();
        var reading = CompletableJob.create();
        try (var silent = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
                var socket = new Socket(silent.getInetAddress(), silent.getLocalPort())) {
            int winner = race(
                    () -> withCircuitBreaker(breaker, () -> {
                        reading.complete();
                        return socket.getInputStream().read();
                    }),
                    () -> {
                        reading.join();
                        return 7;
                    });
            assertThat(winner).isEqualTo(7);
        }
        assertNothingCountedAndEveryProbeIsLeft();
    }

    @Test
    void aCancelledCallerTakesNoPermission() {
        breaker.transitionToOpenState();
        events.clear();
        coroutineScope(() -> launch(() -> {
            currentJob().cancel();
            hang();
        }));
        assertThat(events).isEmpty();
    }

    @Test
    void anEarlyStopAndAnErrorCountAsNothing() {
        halfOpen();
        Flow<Integer> numbers = Flow.flow(out -> withCircuitBreaker(breaker, () -> out.emit(1)));
        assertThat(numbers.first()).isEqualTo(1);
        assertThatThrownBy(() -> withCircuitBreaker(breaker, (Action<?>) () -> {
                    throw new NoClassDefFoundError("Prices");
                }))
                .isInstanceOf(NoClassDefFoundError.class);
        assertNothingCountedAndEveryProbeIsLeft();
    }

    @Test
    void anInterruptedPlainThreadCountsAsNothing() {
        halfOpen();
        assertThatThrownBy(() -> withCircuitBreaker(breaker, () -> {
                    Thread.currentThread().interrupt();
                    new CountDownLatch(1).await();
                }))
                .isInstanceOf(InterruptedException.class);
        assertThatThrownBy(() -> withCircuitBreaker(breaker, () -> {
                    Thread.currentThread().interrupt();
                    delay(HOUR);
                }))
                .isInstanceOf(CancellationException.class);
        assertThat(Thread.interrupted()).isTrue();
        assertNothingCountedAndEveryProbeIsLeft();
    }

    @Test
    void aCancelledCallFromBeforeTheBreakerOpenedAddsNoProbe() {
        runTest(() -> {
            Job old = launch(this::hang);
            runCurrent();
            halfOpen();
            old.cancelAndJoin();
        });
        assertNothingCountedAndEveryProbeIsLeft();
    }

    @Test
    void aListenerMayWaitThoughTheCallerHasTimedOut() {
        List<Duration> heard = new ArrayList<>();
        breaker.getEventPublisher().onError(_ -> {
            delay(SECOND);
            heard.add(currentTime());
        });
        timeOut();
        assertThat(heard).containsExactly(SECOND.multipliedBy(2));
    }

    @Test
    void aSlowCallIsMeasuredOnTheBreakersClock() {
        configure(config -> config.slowCallDurationThreshold(SECOND)
                .currentTimestampFunction(_ -> currentTime().toMillis(), MILLISECONDS));
        runTest(() -> {
            withCircuitBreaker(breaker, () -> delay(HOUR));
            withCircuitBreaker(breaker, () -> delay(SECOND));
        });
        assertThat(breaker.getMetrics().getNumberOfSlowCalls()).isEqualTo(1);
    }

    @Test
    void nullIsRefusedByName() {
        assertThatThrownBy(() -> withCircuitBreaker(null, () -> 1)).hasMessage("breaker must not be null");
        assertThatThrownBy(() -> withCircuitBreaker(breaker, (Task<?, ?>) null)).hasMessage("body must not be null");
        assertThatThrownBy(() -> withCircuitBreaker(breaker, (Action<?>) null)).hasMessage("body must not be null");
    }
}
