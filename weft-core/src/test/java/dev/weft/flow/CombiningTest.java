package dev.weft.flow;

import static dev.weft.Coroutines.delay;
import static dev.weft.test.TestCoroutines.runTest;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class CombiningTest extends ColdFlowFixture {
    @Test
    void zipPairsByPositionUntilEitherEnds() {
        runTest(() -> {
            assertThat(timeline(at(1, 20, 90).zip(at(5, 6), (a, b) -> a + "+" + b)))
                    .isEqualTo("1+5@5 20+6@20 end@20");
            assertThat(timeline(at(1).zip(endless(7, 8), (a, b) -> a + "+" + b)))
                    .isEqualTo("1+7@1 end@1");
            assertTrace("stopped");
        });
    }

    @Test
    void zipWithAnEmptyFlowDoesNotWaitForTheOther() {
        runTest(() -> {
            assertThat(timeline(endless().zip(Flow.<Integer>empty(), Integer::sum)))
                    .isEqualTo("end@0");
        });
    }

    @Test
    void endOfTheOtherFlowDoesNotCancelTheLastPair() {
        runTest(() -> {
            assertThat(timeline(endless(1).zip(Flow.of(2), Integer::sum).onEach(_ -> delay(10))))
                    .isEqualTo("3@10 end@10");
        });
    }

    @Test
    void combineFollowsTheLatestOfEach() {
        runTest(() -> {
            assertThat(timeline(at(1, 2, 7).combine(at(5, 9), (a, b) -> a + "+" + b)))
                    .isEqualTo("2+5@5 7+5@7 7+9@9 end@9");
            assertThat(timeline(at(1).combine(Flow.of("x"), at(2, 3), (a, b, c) -> a + b + c)))
                    .isEqualTo("1x2@2 1x3@3 end@3");
        });
    }

    @Test
    void combinerOfAListMayKeepIt() {
        runTest(() -> {
            assertThat(Flow.combine(List.of(at(1, 3), at(2)), values -> values).toList())
                    .containsExactly(List.of(1, 2), List.of(3, 2));
        });
    }

    @Test
    void combineWithNothingGivesNothing() {
        runTest(() -> {
            assertThat(timeline(at(4).combine(Flow.<Integer>empty(), Integer::sum)))
                    .isEqualTo("end@4");
            assertThat(Flow.combine(List.<Flow<Integer>>of(), List::size).toList())
                    .isEmpty();
        });
    }

    @Test
    void mergeInterleavesAndConcatWaits() {
        runTest(() -> {
            assertThat(timeline(Flow.merge(List.of(at(1, 4), at(2), at(3))))).isEqualTo("1@1 2@2 3@3 4@4 end@4");
            assertThat(timeline(Flow.concat(List.of(at(1, 4), at(2))))).isEqualTo("1@1 4@4 2@6 end@6");
        });
    }

    @Test
    void failureOfOneSourceStopsTheOther() {
        runTest(() -> {
            var doomed = at(5).concat(failing(failure));
            assertThat(timeline(endless().merge(doomed))).isEqualTo("5@5 failure@5");
            assertThat(timeline(endless(1).zip(doomed, Integer::sum))).isEqualTo("6@5 failure@5");
            assertThat(timeline(endless(1).combine(doomed, Integer::sum))).isEqualTo("6@5 failure@5");
            assertTrace("stopped", "stopped", "stopped");
        });
    }
}
