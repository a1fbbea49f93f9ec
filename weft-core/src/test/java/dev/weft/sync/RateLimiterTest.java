package dev.weft.sync;

import static dev.weft.Coroutines.coroutineScope;
import static dev.weft.Coroutines.currentJob;
import static dev.weft.Coroutines.delay;
import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.withTimeoutOrNull;
import static dev.weft.test.TestCoroutines.currentTime;
import static dev.weft.test.TestCoroutines.exploreSchedules;
import static dev.weft.test.TestCoroutines.runTest;
import static java.time.Duration.ofHours;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weft.CancelledError;
import dev.weft.Dispatcher;
import dev.weft.Dispatchers;
import dev.weft.Job;
import dev.weft.Start;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(30)
class RateLimiterTest {
    private final RateLimiter limiter = RateLimiter.of(2, ofMillis(100));
    private final List<String> trace = new ArrayList<>();

    private Job acquiring(String name) {
        return launch(Start.UNDISPATCHED, () -> {
            limiter.acquire();
            trace.add(name + "@" + currentTime().toMillis());
        });
    }

    @Test
    void eachPermitComesBackAPeriodAfterItWasTakenAndIdlingSavesNone() {
        runTest(() -> {
            delay(1000);
            acquiring("a");
            delay(90);
            List.of("b", "c", "d", "e").forEach(this::acquiring);
        });
        assertThat(trace).containsExactly("a@1000", "b@1090", "c@1100", "d@1190", "e@1200");
    }

    @Test
    void aCancelledWaiterTakesNothingAndThoseBehindMoveUp() {
        runTest(() -> {
            List<Job> jobs = Stream.of("a", "b", "c", "d", "e", "f", "g")
                    .map(this::acquiring)
                    .toList();
            delay(50);
            jobs.get(2).cancel();
            jobs.get(4).cancel();
        });
        assertThat(trace).containsExactly("a@0", "b@0", "d@100", "f@100", "g@200");
    }

    @Test
    void aCancelledCallerTakesNoFreePermit() {
        runTest(() -> {
            launch(() -> {
                        currentJob().cancel();
                        assertThatThrownBy(limiter::acquire).isInstanceOf(CancelledError.class);
                    })
                    .join();
            assertThat(List.of(limiter.tryAcquire(), limiter.tryAcquire(), limiter.tryAcquire()))
                    .containsExactly(true, true, false);
        });
    }

    @Test
    void tryAcquireDoesNotOvertakeAWaiter() {
        runTest(() -> {
            launch(Start.UNDISPATCHED, () -> {
                delay(100);
                trace.add("try " + limiter.tryAcquire());
            });
            List.of("a", "b", "c").forEach(this::acquiring);
        });
        assertThat(trace).containsExactly("a@0", "b@0", "try false", "c@100");
    }

    @Test
    void noWindowHasMoreWhateverTheSchedule() {
        var seeds = new AtomicInteger();
        exploreSchedules(50, () -> {
            var random = new Random(seeds.incrementAndGet());
            var shared = RateLimiter.of(3, ofMillis(20));
            var granted = new ArrayList<Long>();
            coroutineScope(() -> {
                for (int i = 0; i < 40; i++) {
                    launch(() -> {
                        delay(random.nextInt(100));
                        withTimeoutOrNull(ofMillis(1 + random.nextInt(60)), () -> {
                            if (random.nextBoolean() || !shared.tryAcquire()) {
                                shared.acquire();
                            }
                            return granted.add(currentTime().toMillis());
                        });
                    });
                }
            });
            assertThat(granted).hasSizeGreaterThan(9);
            for (int i = 3; i < granted.size(); i++) {
                assertThat(granted.get(i) - granted.get(i - 3)).isGreaterThanOrEqualTo(20);
            }
            delay(20);
            assertThat(shared.tryAcquire()).isTrue();
        });
    }

    @Test
    void racingThreadsGetExactlyThePermits() {
        var shared = RateLimiter.of(5000, ofHours(1));
        assertThat(IntStream.range(0, 5000).parallel().allMatch(_ -> shared.tryAcquire()))
                .isTrue();
        assertThat(shared.tryAcquire()).isFalse();
    }

    @Test
    void itFollowsTheCallersClockOnAPlainThreadAndThenInATest() {
        var brief = RateLimiter.of(1, ofMillis(5));
        long start = System.nanoTime();
        brief.acquire();
        brief.acquire();
        assertThat(System.nanoTime() - start).isGreaterThanOrEqualTo(5_000_000);
        runTest(() -> {
            brief.acquire();
            brief.acquire();
            assertThat(currentTime()).isBetween(ofMillis(5), ofMillis(10));
        });
    }

    @Test
    void waitersOnABusyDispatcherHoldUpNobodyElse() throws InterruptedException {
        Dispatcher busy = Dispatchers.serial("busy");
        var served = new CountDownLatch(1);
        var stuck = new AtomicInteger();
        coroutineScope(() -> {
            limiter.acquire();
            limiter.acquire();
            for (int i = 0; i < 3; i++) {
                launch(busy, () -> {
                    limiter.acquire();
                    stuck.incrementAndGet();
                });
            }
            launch(busy, () -> {}).join(); // they all wait now
            launch(busy, () -> served.await());
            for (int i = 0; i < 4; i++) {
                limiter.acquire();
            }
            served.countDown();
        });
        assertThat(stuck).hasValue(3);
    }

    @Test
    void aBadRateIsRefusedByName() {
        assertThatThrownBy(() -> RateLimiter.of(0, ofSeconds(1))).hasMessageContaining("permits");
        assertThatThrownBy(() -> RateLimiter.of(1, Duration.ZERO)).hasMessageContaining("period");
    }
}
