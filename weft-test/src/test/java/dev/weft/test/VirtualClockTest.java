package dev.weft.test;

import static dev.weft.Coroutines.await;
import static dev.weft.Coroutines.delay;
import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.withContext;
import static dev.weft.Coroutines.withTimeout;
import static dev.weft.Coroutines.yieldNow;
import static dev.weft.test.TestCoroutines.advanceTimeBy;
import static dev.weft.test.TestCoroutines.advanceUntilIdle;
import static dev.weft.test.TestCoroutines.backgroundScope;
import static dev.weft.test.TestCoroutines.instantSource;
import static dev.weft.test.TestCoroutines.realTime;
import static dev.weft.test.TestCoroutines.runCurrent;
import static dev.weft.test.TestCoroutines.runTest;
import static java.time.Duration.ofDays;
import static java.time.Duration.ofHours;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofNanos;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weft.Dispatchers;
import dev.weft.Job;
import dev.weft.TimedOutException;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;

class VirtualClockTest {
    private final Trace trace = new Trace();

    @Test
    void skipsDelaysInOrderOfDeadline() {
        runTest(() -> {
            launch(() -> {
                delay(ofDays(1));
                trace.add("day");
            });
            launch(() -> trace.addAfter(10, "soon"));
            trace.add("body");
        });
        assertThat(trace.events()).containsExactly("body@0", "soon@10", "day@86400000");
    }

    @Test
    void equalDeadlinesKeepTheirOrder() {
        runTest(() -> {
            for (String name : List.of("a", "b", "c", "d", "e")) {
                launch(() -> trace.addAfter(5, name));
            }
        });
        assertThat(trace.events()).containsExactly("a@5", "b@5", "c@5", "d@5", "e@5");
    }

    @Test
    void timeoutsExpireOnTheVirtualClock() {
        runTest(() -> {
            assertThatThrownBy(() -> withTimeout(ofHours(1), () -> trace.addWhenCancelled("expired")))
                    .isInstanceOf(TimedOutException.class);
            withTimeout(ofMillis(10), () -> trace.addAfter(9, "in time"));
        });
        assertThat(trace.events()).containsExactly("expired@3600000", "in time@3600009");
    }

    @Test
    void cancelledTimersDoNotMoveTheClock() {
        runTest(() -> {
            Job sleeper = launch(() -> delay(1000));
            withTimeout(ofHours(1), () -> delay(1));
            sleeper.cancel();
            advanceUntilIdle();
            trace.add("idle");
        });
        assertThat(trace.events()).containsExactly("idle@1");
    }

    @Test
    void runCurrentRunsWhatBecomesReadyAndLeavesTheClock() {
        runTest(() -> {
            launch(() -> {
                yieldNow();
                launch(() -> trace.add("grandchild"));
                trace.addAfter(1, "later");
            });
            runCurrent();
            trace.add("body");
        });
        assertThat(trace.events()).containsExactly("grandchild@0", "body@0", "later@1");
    }

    @Test
    void advanceTimeByStopsShortOfWhatIsDueAtTheEnd() {
        runTest(() -> {
            launch(() -> trace.addAfter(9, "before"));
            launch(() -> trace.addAfter(10, "at"));
            launch(() -> trace.addAfter(11, "after"));
            advanceTimeBy(ofMillis(10));
            trace.add("advanced");
            runCurrent();
            trace.add("ran");
        });
        assertThat(trace.events()).containsExactly("before@9", "advanced@10", "at@10", "ran@10", "after@11");
    }

    @Test
    void advancingByZeroRunsNothing() {
        runTest(() -> {
            launch(() -> trace.add("child"));
            advanceTimeBy(Duration.ZERO);
            trace.add("body");
        });
        assertThat(trace.events()).containsExactly("body@0", "child@0");
    }

    @Test
    void aTimeoutCutsAnAdvanceShort() {
        runTest(() -> {
            assertThatThrownBy(() -> withTimeout(ofMillis(5), () -> advanceTimeBy(ofMillis(50))))
                    .isInstanceOf(TimedOutException.class);
            trace.add("body");
        });
        assertThat(trace.events()).containsExactly("body@5");
    }

    @Test
    void anAdvanceWaitsForOneThatBeganInsideIt() {
        runTest(() -> {
            launch(() -> {
                advanceTimeBy(ofMillis(50));
                trace.add("child");
            });
            advanceTimeBy(ofMillis(10));
            trace.add("body");
        });
        assertThat(trace.events()).containsExactly("child@50", "body@50");
    }

    @Test
    void advanceUntilIdleIgnoresBackgroundWork() {
        runTest(() -> {
            backgroundScope().launch(() -> {
                while (true) {
                    withContext(Dispatchers.IO, () -> trace.addAfter(10, "tick"));
                }
            });
            launch(() -> trace.addAfter(25, "work"));
            advanceUntilIdle();
            trace.add("idle");
        });
        assertThat(trace.events()).containsExactly("tick@10", "tick@20", "work@25", "idle@25");
    }

    @Test
    void instantSourceShowsTheSameClockToAnyThread() {
        var source = new AtomicReference<InstantSource>();
        runTest(() -> {
            source.set(instantSource());
            assertThat(source.get().instant()).isEqualTo(Instant.EPOCH);
            delay(ofNanos(1_000_000_007));
        });
        assertThat(source.get().instant()).isEqualTo(Instant.ofEpochSecond(1, 7));
    }

    @Test
    void aBlockingCallHoldsTheClockAndTheTurn() throws InterruptedException {
        runTest(() -> {
            launch(() -> trace.addAfter(1, "other"));
            withTimeout(ofMillis(1), () -> {
                Thread.sleep(30);
                trace.add("slept");
            });
        });
        assertThat(trace.events()).containsExactly("slept@0", "other@1");
    }

    @Test
    void realTimeTimesOutABlockingCallWhileTheClockStands() {
        runTest(() -> {
            launch(() -> trace.addAfter(1, "other"));
            assertThatThrownBy(() -> realTime(() -> withTimeout(ofMillis(30), () -> new CountDownLatch(1).await())))
                    .isInstanceOf(TimedOutException.class);
            trace.add("back");
        });
        assertThat(trace.events()).containsExactly("back@0", "other@1");
    }

    @Test
    void realTimeDelaysReallyAndReturnsItsResult() {
        runTest(() -> {
            long elapsed = realTime(() -> {
                long start = System.nanoTime();
                delay(20);
                return System.nanoTime() - start;
            });
            assertThat(ofNanos(elapsed)).isGreaterThanOrEqualTo(ofMillis(20));
            trace.addAfter(60_000, "virtual again");
        });
        assertThat(trace.events()).containsExactly("virtual again@60000");
    }

    @Test
    void othersRunWhileRealTimeBlocks() throws InterruptedException {
        var latch = new CountDownLatch(1);
        runTest(() -> {
            launch(() -> {
                trace.add("opens");
                latch.countDown();
            });
            realTime(() -> latch.await());
            trace.add("passed");
        });
        assertThat(trace.events()).containsExactly("opens@0", "passed@0");
    }

    @Test
    void anOutsideThreadWakesAnIdleTest() {
        runTest(() -> {
            var reply = new CompletableFuture<String>();
            launch(() -> Thread.ofPlatform().start(() -> reply.complete("reply")));
            trace.add(await(reply));
        });
        assertThat(trace.events()).containsExactly("reply@0");
    }
}
