package dev.weft.flow;

import static dev.weft.Coroutines.delay;
import static dev.weft.test.TestCoroutines.runTest;
import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weft.TimedOutException;
import java.util.ArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class TimingTest extends ColdFlowFixture {
    @Test
    void debouncePassesValuesThatAreFollowedByQuietAndTheLast() {
        runTest(() -> {
            assertThat(timeline(at(1, 5, 30, 50, 52).debounce(ofMillis(10)))).isEqualTo("5@15 30@40 52@52 end@52");
        });
    }

    @Test
    void debounceTakesATimeForEachValue() {
        runTest(() -> {
            assertThat(timeline(at(0, 4, 6, 50).debounce(value -> ofMillis(value))))
                    .isEqualTo("0@0 6@12 50@50 end@50");
        });
    }

    @Test
    void samplePassesTheLatestOfEachFullPeriod() {
        runTest(() -> {
            assertThat(timeline(at(1, 5, 32, 45).sample(ofMillis(10)))).isEqualTo("5@10 32@40 end@45");
        });
    }

    @Test
    void timeoutFailsAfterSilenceAndStopsTheUpstream() {
        runTest(() -> {
            assertThatThrownBy(
                            () -> at(8).concat(endless()).timeout(ofMillis(10)).collect(this::log))
                    .isInstanceOf(TimedOutException.class);
            assertThat(now()).isEqualTo(18);
            assertTrace("8", "stopped");
        });
    }

    @Test
    void timeoutDoesNotCountTheCollectorsTime() {
        runTest(() -> {
            assertThat(timeline(at(1, 2).timeout(ofMillis(10)).onEach(_ -> delay(50))))
                    .isEqualTo("1@51 2@101 end@101");
        });
    }

    @Test
    void chunkGoesOutWhenFullOrOldOrLast() {
        runTest(() -> {
            assertThat(timeline(at(1, 2, 3, 4, 5, 50).chunked(3, ofMillis(10))))
                    .isEqualTo("[1, 2, 3]@3 [4, 5]@14 [50]@50 end@50");
        });
    }

    @Test
    void slowCollectorOfChunksHoldsTheSourceBackAndMissesNothing() {
        runTest(() -> {
            var emitted = new AtomicInteger();
            var received = new ArrayList<Integer>();
            Flow.range(0, 100)
                    .onEach(_ -> emitted.incrementAndGet())
                    .chunked(7, ofMillis(5))
                    .collect(chunk -> {
                        delay(100);
                        received.addAll(chunk);
                        assertThat(emitted.get()).isLessThanOrEqualTo(received.size() + 1);
                    });
            assertThat(received).isEqualTo(Flow.range(0, 100).toList());
        });
    }
}
