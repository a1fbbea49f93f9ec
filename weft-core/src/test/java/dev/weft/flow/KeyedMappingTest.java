package dev.weft.flow;

import static dev.weft.Coroutines.delay;
import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.runBlocking;
import static dev.weft.Coroutines.withTimeoutOrNull;
import static dev.weft.test.TestCoroutines.runTest;
import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weft.Dispatchers;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicIntegerArray;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(30)
class KeyedMappingTest extends ColdFlowFixture {
    @Test
    void unorderedResultsComeAsTheyFinish() {
        runTest(() -> {
            assertThat(timeline(Flow.of(30, 10, 5).mapConcurrentUnordered(2, n -> after(n, n))))
                    .isEqualTo("10@10 5@15 30@30 end@30");
        });
    }

    @Test
    void aValueThatWaitsForItsKeyHoldsNoTurn() {
        runTest(() -> {
            var flow = Flow.of("a9", "a1", "a2", "b3", "c4")
                    .mapConcurrentBy(2, s -> s.charAt(0), s -> after(s.charAt(1) - '0', s));
            assertThat(timeline(flow)).isEqualTo("b3@3 c4@7 a9@9 a1@10 a2@12 end@12");
        });
    }

    @Test
    void theLookAheadIsBoundedForAHotKeyAndForAStalledCollector() {
        runTest(() -> {
            var taken = new AtomicInteger();
            var source = Flow.range(0, 10_000).onEach(_ -> taken.incrementAndGet());
            withTimeoutOrNull(ofMillis(5), source.mapConcurrentBy(4, _ -> null, n -> after(10, n))::count);
            assertThat(taken.getAndSet(0)).isEqualTo(4 + 256 + 1);
            withTimeoutOrNull(
                    ofMillis(5), source.mapConcurrentBy(4, n -> n, n -> n).onEach(_ -> delay(10))::count);
            assertThat(taken.getAndSet(0)).isEqualTo(1 + 4 + 256 + 1);
            withTimeoutOrNull(
                    ofMillis(5), source.mapConcurrentUnordered(4, n -> n).onEach(_ -> delay(10))::count);
            assertThat(taken).hasValue(1 + 4 + 1);
        });
    }

    @Test
    void aFailedMappingCancelsTheOthersAndNothingMoreStarts() {
        runTest(() -> {
            var flow = endless(2, 5, 15, 9, 7).mapConcurrentBy(2, n -> n % 5, n -> {
                log(n);
                return after(n, n) == 5 ? raise(failure) : n;
            });
            assertThat(timeline(flow)).isEqualTo("2@2 failure@5");
            assertTrace("2", "5", "9", "stopped");
        });
    }

    @Test
    void aFailureOfTheUpstreamArrivesAfterTheValuesThatWaited() {
        runTest(() -> {
            var flow = Flow.of(3, 2, 1).concat(failing(failure)).mapConcurrentBy(2, _ -> "key", n -> after(n, n));
            assertThat(timeline(flow)).isEqualTo("3@3 2@5 1@6 failure@6");
        });
    }

    @Test
    void whatAMappingLaunchesEndsBeforeItsKeysNextValue() {
        runTest(() -> {
            Flow.of(9, 1)
                    .mapConcurrentBy(2, _ -> "key", n -> launch(() -> log(after(n, n))))
                    .collect();
            assertTrace("9", "1");
        });
    }

    @Test
    void keysStayInOrderAndTheLimitHoldsOnRealThreads() {
        var next = new AtomicIntegerArray(7);
        var running = new AtomicInteger();
        var results = new AtomicInteger();
        var flow = Flow.range(0, 20_000).concat(failing(failure)).mapConcurrentBy(3, n -> n % 7, n -> {
            assertThat(running.incrementAndGet()).isLessThanOrEqualTo(3);
            assertThat(next.getAndIncrement(n % 7)).isEqualTo(n / 7);
            return running.decrementAndGet();
        });
        assertThatThrownBy(() -> flow.collect(_ -> results.incrementAndGet())).isSameAs(failure);
        assertThat(results).hasValue(20_000);
    }

    @Test
    void aLongQueueDoesNotOverflowAnUnconfinedStack() {
        runBlocking(Dispatchers.UNCONFINED, () -> {
            assertThat(Flow.range(0, 5000).mapConcurrentBy(2, _ -> 0, n -> n).count())
                    .isEqualTo(5000);
        });
    }
}
