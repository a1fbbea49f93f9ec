package dev.weft.sync;

import static dev.weft.Coroutines.async;
import static dev.weft.Coroutines.awaitCancellation;
import static dev.weft.Coroutines.coroutineScope;
import static dev.weft.Coroutines.currentScope;
import static dev.weft.Coroutines.delay;
import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.nonCancellable;
import static dev.weft.Coroutines.withTimeoutOrNull;
import static dev.weft.test.TestCoroutines.advanceUntilIdle;
import static dev.weft.test.TestCoroutines.currentTime;
import static dev.weft.test.TestCoroutines.runTest;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofNanos;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.weft.CancelledError;
import dev.weft.CoroutineExceptionHandler;
import dev.weft.CoroutineScope;
import dev.weft.Deferred;
import dev.weft.Explored;
import dev.weft.flow.Flow;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class SingleFlightTest {
    private final List<String> trace = new CopyOnWriteArrayList<>();
    private final AtomicInteger loads = new AtomicInteger();

    private void log(Object event) {
        trace.add(event + " at " + currentTime().toMillis());
    }

    private int load() {
        int number = loads.incrementAndGet();
        try {
            delay(100);
            return number;
        } catch (CancelledError cancelled) {
            nonCancellable(() -> delay(20));
            log("load " + number + " cancelled");
            throw cancelled;
        }
    }

    @Test
    void callersOfOneKeyShareALoadAndNothingIsCached() {
        runTest(() -> {
            SingleFlight<String, Integer> flights = SingleFlight.create(currentScope());
            assertThat(Flow.of("a", "b", "a")
                            .mapConcurrent(3, key -> flights.get(key, this::load))
                            .toList())
                    .containsExactly(1, 2, 1);
            assertThat(flights.get("a", this::load)).isEqualTo(3);
        });
    }

    @Test
    void theFirstCallersTimeoutDoesNotPoisonTheLoad() {
        runTest(() -> {
            SingleFlight<String, Integer> flights = SingleFlight.create(currentScope());
            launch(() -> log(withTimeoutOrNull(ofMillis(30), () -> flights.get("a", this::load))));
            delay(10);
            log(flights.get("a", this::load));
        });
        assertThat(trace).containsExactly("null at 30", "1 at 100");
    }

    @Test
    void theLastCallerCancelsTheLoadAndANewcomerGetsANewOne() {
        runTest(() -> {
            SingleFlight<String, Integer> flights = SingleFlight.create(currentScope());
            log(withTimeoutOrNull(ofMillis(30), () -> flights.get("a", this::load)));
            launch(() -> log(flights.get("a", this::load)));
            delay(50);
            flights.get("a", () -> -1);
        });
        assertThat(trace).containsExactly("null at 30", "load 1 cancelled at 50", "2 at 130");
        assertThat(loads).hasValue(2);
    }

    @Test
    void aFailureReachesEveryCallerAndNotTheScope() {
        var failure = new IOException("down");
        runTest(() -> {
            SingleFlight<String, Integer> flights = SingleFlight.create(currentScope());
            Callable<Integer> failing = () -> {
                launch(() -> {
                    delay(5);
                    throw failure;
                });
                return 1;
            };
            assertThat(Flow.of(1, 2)
                            .mapConcurrent(2, _ -> catchThrowable(() -> flights.get("a", failing)))
                            .toList())
                    .extracting(Throwable::getCause)
                    .containsExactly(failure, failure);
            assertThat(flights.get("a", () -> null)).isNull();
        });
    }

    @Test
    void aFailureAfterAllHaveLeftGoesToTheHandler() {
        runTest(() -> {
            var scope = CoroutineScope.create(CoroutineExceptionHandler.of((_, failure) -> log(failure.getMessage())));
            AutoCloseable broken = () -> {
                throw new IOException("cannot close");
            };
            withTimeoutOrNull(
                    ofMillis(5),
                    () -> SingleFlight.create(scope).get("a", () -> {
                        try (broken) {
                            return awaitCancellation();
                        }
                    }));
            advanceUntilIdle();
            assertThat(scope.isActive()).isTrue();
        });
        assertThat(trace).containsExactly("cannot close at 5");
    }

    @Test
    void callersAreToldWhenTheScopeHasEnded() {
        runTest(() -> {
            var scope = CoroutineScope.create();
            SingleFlight<String, Integer> flights = SingleFlight.create(scope);
            launch(() -> {
                delay(5);
                scope.cancel();
            });
            for (int call = 0; call < 2; call++) {
                assertThatThrownBy(() -> flights.get("a", this::load)).isInstanceOf(CancellationException.class);
            }
        });
        assertThat(loads).hasValue(1);
    }

    @Test
    void aCallerThatStaysGetsAValueWhateverHappensToTheOthers() {
        Explored.everyWay(200, somewhere -> {
            var scope = CoroutineScope.create();
            SingleFlight<String, Integer> flights = SingleFlight.create(scope);
            Deferred<Integer> stays = async(() -> {
                delay(30);
                return flights.get("a", this::load);
            });
            somewhere.cancel(() -> {
                launch(() -> flights.get("b", this::load));
                withTimeoutOrNull(ofMillis(30), () -> flights.get("a", this::load));
            });
            assertThat(stays.await()).isPositive();
            advanceUntilIdle();
            assertThat(scope.job().children()).isEmpty();
            assertThat(flights.get("a", () -> -1)).isEqualTo(-1);
            assertThat(flights.get("b", () -> -1)).isEqualTo(-1);
        });
    }

    @Test
    void underRandomTimeoutsOnRealThreadsEachCallerGetsItsValueOrItsOwnTimeout() {
        coroutineScope(() -> {
            SingleFlight<Integer, Integer> flights = SingleFlight.create(currentScope());
            Batcher<Integer, Integer> batches = Batcher.create(
                    currentScope(),
                    3,
                    ofNanos(50_000),
                    keys -> keys.stream().collect(Collectors.toMap(k -> k, k -> -k)));
            for (int caller = 0; caller < 8; caller++) {
                var random = new Random(caller);
                launch(() -> {
                    for (int call = 0; call < 2_000; call++) {
                        int key = random.nextInt(4);
                        boolean batched = random.nextBoolean();
                        Duration limit = ofNanos((long) (1_000 * Math.pow(3_000, random.nextDouble())));
                        Integer value = withTimeoutOrNull(
                                limit, () -> batched ? batches.get(key) : flights.get(key, () -> -key));
                        assertThat(value).isIn(null, -key);
                    }
                });
            }
        });
    }
}
