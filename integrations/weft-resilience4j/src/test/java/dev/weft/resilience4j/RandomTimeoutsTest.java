package dev.weft.resilience4j;

import static dev.weft.Coroutines.async;
import static dev.weft.Coroutines.coroutineScope;
import static dev.weft.Coroutines.delay;
import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.race;
import static dev.weft.Coroutines.withTimeout;
import static dev.weft.Coroutines.withTimeoutOrNull;
import static dev.weft.resilience4j.Resilience4j.withBulkhead;
import static dev.weft.resilience4j.Resilience4j.withCircuitBreaker;
import static org.assertj.core.api.Assertions.assertThat;

import dev.weft.Action;
import dev.weft.Task;
import dev.weft.ThrowingConsumer;
import io.github.resilience4j.bulkhead.Bulkhead;
import io.github.resilience4j.bulkhead.BulkheadConfig;
import io.github.resilience4j.circuitbreaker.CircuitBreaker;
import io.github.resilience4j.circuitbreaker.CircuitBreakerConfig;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** Calls in real time, cut off at random instants. What the libraries count must be what the callers saw. */
@ParameterizedClass
@EnumSource
class RandomTimeoutsTest {
    private static final long SEED = Long.getLong("weft.seed", 31);
    private static final int CALLERS = 8;
    private static final int CALLS = Boolean.getBoolean("weft.stress") ? 200_000 : 2_000;
    private static final Duration HOUR = Duration.ofHours(1);

    enum Caller {
        PLATFORM_THREAD,
        CHILD
    }

    /** The ways in which a body spends its time, and so in which a timeout shows. */
    enum Work {
        WAITS,
        BLOCKS,
        SWALLOWS_THE_INTERRUPT,
        SWALLOWS_IT_AND_SETS_THE_FLAG,
        WRAPS_THE_INTERRUPT,
        WAITS_FOR_A_CHILD,
        COMPUTES;

        void spend(Duration time) throws InterruptedException {
            switch (this) {
                case WAITS -> delay(time);
                case BLOCKS -> Thread.sleep(time);
                case WAITS_FOR_A_CHILD -> async(() -> sleep(time)).await();
                case SWALLOWS_THE_INTERRUPT -> sleep(time);
                case SWALLOWS_IT_AND_SETS_THE_FLAG -> {
                    if (!sleep(time)) {
                        Thread.currentThread().interrupt();
                    }
                }
                case WRAPS_THE_INTERRUPT -> {
                    if (!sleep(time)) {
                        throw new IllegalStateException(new InterruptedException());
                    }
                }
                case COMPUTES -> {
                    long start = System.nanoTime();
                    while (System.nanoTime() - start < time.toNanos() / 10) {
                        Thread.onSpinWait();
                    }
                }
            }
        }

        private static boolean sleep(Duration time) {
            try {
                Thread.sleep(time);
                return true;
            } catch (InterruptedException _) {
                return false;
            }
        }
    }

    @Parameter
    Caller caller;

    /** From 1 µs to 2 ms, with as many in each doubling. */
    private static Duration someTime(SplittableRandom random) {
        return Duration.ofNanos((long) (1000 * Math.pow(2, random.nextDouble(11))));
    }

    private static Action<InterruptedException> someWork(SplittableRandom random) {
        Work work = Work.values()[random.nextInt(Work.values().length)];
        Duration time = someTime(random);
        return () -> work.spend(time);
    }

    /** Whether the call gave its result, under one timeout or under two, of which either may be the earlier. */
    private static boolean underSomeTimeout(SplittableRandom random, Action<?> call) throws Exception {
        Duration limit = someTime(random);
        Duration innerLimit = someTime(random);
        Task<Boolean, Exception> task = () -> {
            call.run();
            return true;
        };
        Boolean result = switch (random.nextInt(3)) {
            case 0 -> withTimeoutOrNull(limit, task);
            case 1 -> withTimeoutOrNull(limit, () -> withTimeout(HOUR, task));
            default -> withTimeoutOrNull(limit, () -> withTimeoutOrNull(innerLimit, task));
        };
        return result != null;
    }

    private void inParallel(ThrowingConsumer<SplittableRandom, ?> call) throws Exception {
        var seeds = new SplittableRandom(SEED);
        List<Callable<Void>> callers = new ArrayList<>();
        for (int i = 0; i < CALLERS; i++) {
            SplittableRandom random = seeds.split();
            callers.add(() -> {
                for (int made = 0; made < CALLS / CALLERS; made++) {
                    call.accept(random);
                }
                return null;
            });
        }
        try {
            if (caller == Caller.CHILD) {
                coroutineScope(() -> callers.forEach(each -> launch(each::call)));
                return;
            }
            try (var threads = Executors.newFixedThreadPool(CALLERS)) {
                for (var ended : threads.invokeAll(callers)) {
                    ended.get();
                }
            }
        } catch (Exception | AssertionError failure) {
            throw new AssertionError("seed " + SEED, failure);
        }
    }

    /** It stays half open until it has counted one call more than a test makes, so each permission shows. */
    private static CircuitBreaker halfOpenBreaker() {
        var breaker = CircuitBreaker.of(
                "prices",
                CircuitBreakerConfig.custom()
                        .minimumNumberOfCalls(CALLS + 1)
                        .permittedNumberOfCallsInHalfOpenState(CALLS + 1)
                        .build());
        breaker.transitionToOpenState();
        breaker.transitionToHalfOpenState();
        return breaker;
    }

    private static void assertCounts(CircuitBreaker breaker, int successes, int failures) {
        int permissions = 0;
        while (breaker.tryAcquirePermission()) {
            permissions++;
        }
        var counts = breaker.getMetrics();
        assertThat(List.of(counts.getNumberOfSuccessfulCalls(), counts.getNumberOfFailedCalls(), permissions))
                .as("successes, failures and permissions left, with seed %d", SEED)
                .containsExactly(successes, failures, CALLS + 1 - successes - failures);
    }

    @Test
    void theBreakerCountsEachResultAndEachTimeoutOfACallThatBegan() throws Exception {
        var breaker = halfOpenBreaker();
        var begun = new AtomicInteger();
        var results = new AtomicInteger();
        inParallel(random -> {
            var work = someWork(random);
            if (underSomeTimeout(
                    random,
                    () -> withCircuitBreaker(breaker, () -> {
                        begun.incrementAndGet();
                        work.run();
                    }))) {
                results.incrementAndGet();
            }
        });
        assertThat(results.get()).isStrictlyBetween(0, begun.get());
        assertCounts(breaker, results.get(), begun.get() - results.get());
    }

    @Test
    void theBreakerCountsNoLostRace() throws Exception {
        var breaker = halfOpenBreaker();
        var results = new AtomicInteger();
        inParallel(random -> {
            var work = someWork(random);
            Duration rival = someTime(random);
            withTimeout(
                    HOUR,
                    () -> race(
                            () -> {
                                withCircuitBreaker(breaker, work);
                                return results.incrementAndGet();
                            },
                            () -> {
                                delay(rival);
                                return 0;
                            }));
        });
        assertThat(results.get()).isStrictlyBetween(0, CALLS);
        assertCounts(breaker, results.get(), 0);
    }

    @Test
    void theBulkheadKeepsItsLimitAndGetsEveryPermissionBack() throws Exception {
        int limit = 2;
        var bulkhead = Bulkhead.of(
                "prices",
                BulkheadConfig.custom()
                        .maxConcurrentCalls(limit)
                        .maxWaitDuration(HOUR)
                        .build());
        var unfinished = new AtomicInteger();
        var endedWaits = new AtomicInteger();
        bulkhead.getEventPublisher()
                .onCallPermitted(_ -> unfinished.incrementAndGet())
                .onCallFinished(_ -> unfinished.decrementAndGet())
                .onCallRejected(_ -> endedWaits.incrementAndGet());
        var inside = new AtomicInteger();
        inParallel(random -> {
            var work = someWork(random);
            var returned = new AtomicBoolean();
            Action<InterruptedException> call = () -> {
                withBulkhead(bulkhead, () -> {
                    try {
                        assertThat(inside.incrementAndGet()).isLessThanOrEqualTo(limit);
                        work.run();
                    } finally {
                        inside.decrementAndGet();
                    }
                });
                returned.set(true);
            };
            if (random.nextBoolean()) {
                assertThat(underSomeTimeout(random, call)).isEqualTo(returned.get());
            } else {
                Duration patience = someTime(random);
                coroutineScope(() -> {
                    var child = launch(call);
                    delay(patience);
                    child.cancel();
                });
            }
        });
        assertThat(endedWaits).hasPositiveValue();
        assertThat(List.of(bulkhead.getMetrics().getAvailableConcurrentCalls(), unfinished.get()))
                .as("free permissions and unfinished calls, with seed %d", SEED)
                .containsExactly(limit, 0);
    }
}
