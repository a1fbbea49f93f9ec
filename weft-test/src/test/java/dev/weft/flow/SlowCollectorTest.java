package dev.weft.flow;

import static dev.weft.Coroutines.delay;
import static dev.weft.Coroutines.withTimeoutOrNull;
import static dev.weft.test.TestCoroutines.exploreSchedules;
import static dev.weft.test.TestCoroutines.runTest;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** What concurrent operators do with values that arrive while the collector is busy. */
class SlowCollectorTest {
    @Test
    void sampleGivesNothingOnceItsUpstreamHasEnded() {
        Flow<Integer> sampled = Flow.of(1, 2).onEach(_ -> delay(70)).sample(Duration.ofMillis(100));

        assertThat(collectSlowly(sampled)).containsExactly(1);
    }

    @Test
    void combinePassesOverAValueWhoseSuccessorIsWaiting() {
        Flow<String> combined = Flow.of("a").combine(Flow.of(1, 2, 3).onEach(_ -> delay(10)), (a, b) -> a + b);

        assertThat(collectSlowly(combined)).containsExactly("a1", "a3");
    }

    @Test
    void timeoutHoldsNoStaleValueBehindConflate() {
        Flow<Integer> latest = Flow.of(1, 2, 3).onEach(_ -> delay(10)).conflate();

        assertThat(collectSlowly(latest.timeout(Duration.ofMinutes(1)))).containsExactly(1, 3);
    }

    @Test
    void singleReportsASecondValueThatCameBeforeAFailure() {
        var later = new IllegalStateException("later");
        Flow<Integer> source = Flow.flow(out -> {
            out.emit(1);
            out.emit(2);
            throw later;
        });

        runTest(() -> assertThatIllegalArgumentException()
                .isThrownBy(source.buffer().onEach(_ -> delay(1000))::single)
                .satisfies(thrown -> assertThat(thrown.getSuppressed()).containsExactly(later)));
    }

    @Test
    void aNamedBufferSizeReplacesTheDefault() {
        int[] produced = {0};
        Flow<Integer> counted =
                Flow.range(0, 100).onEach(_ -> produced[0]++).buffer().buffer(1);

        runTest(() -> counted.onEach(_ -> delay(1000)).first());

        assertThat(produced[0]).as("collected, buffered and waiting").isEqualTo(3);
    }

    @Test
    void zipThrowsTheFailureThatEndedIt() {
        var ofLeft = new IllegalStateException("left");
        var ofRight = new IllegalStateException("right");
        Flow<Integer> left = Flow.of(1).concat(failing(10, ofLeft)).buffer();
        Flow<Integer> zipped = left.zip(failing(20, ofRight), Integer::sum);

        assertThatThrownBy(() -> collectSlowly(zipped)).isSameAs(ofRight).hasSuppressedException(ofLeft);
    }

    @Test
    void zipKeepsAFailureThatFollowsItsLastPairAtOnce() {
        var failure = new IllegalStateException("left");
        Flow<Integer> left = Flow.flow(out -> {
            out.emit(1);
            throw failure;
        });

        assertThatThrownBy(() -> collectSlowly(left.zip(Flow.of(2), Integer::sum)))
                .isSameAs(failure);
    }

    @Test
    void aCancelledZipKeepsAFailureThatWaitedInItsLeftFlow() {
        var failure = new IllegalStateException("left");
        Flow<Integer> left = Flow.of(1).concat(failing(10, failure)).buffer().onEach(_ -> delay(1000));
        Flow<Integer> zipped = left.zip(Flow.of(2), Integer::sum);

        exploreSchedules(
                20,
                () -> assertThatThrownBy(() -> withTimeoutOrNull(Duration.ofMillis(100), zipped::toList))
                        .isSameAs(failure));
    }

    private static Flow<Integer> failing(long afterMillis, RuntimeException failure) {
        return Flow.flow(_ -> {
            delay(afterMillis);
            throw failure;
        });
    }

    private static <T> List<T> collectSlowly(Flow<T> flow) {
        List<T> seen = new ArrayList<>();
        runTest(() -> flow.collect(value -> {
            seen.add(value);
            delay(1000);
        }));
        return seen;
    }
}
