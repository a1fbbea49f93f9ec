package dev.weft.flow;

import static dev.weft.test.TestCoroutines.runTest;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import org.junit.jupiter.api.Test;

class LimitingTest extends ColdFlowFixture {
    @Test
    void takeStopsTheUpstreamWithoutWaitingForMore() {
        runTest(() -> {
            endless(1, 2).take(2).collect(this::log);
            assertTrace("1", "2", "stopped");
        });
    }

    @Test
    void nestedTakesStopOnlyTheirOwnUpstream() {
        runTest(() -> {
            assertThat(endless(1, 2).take(1).concat(endless(3, 4)).take(2).toList())
                    .containsExactly(1, 3);
        });
    }

    @Test
    void conditionsCutTheStartOrTheEnd() {
        runTest(() -> {
            assertThat(endless(1, 5, 2).takeWhile(value -> value < 5).toList()).containsExactly(1);
            assertThat(Flow.of(1, 5, 2).dropWhile(value -> value < 5).toList()).containsExactly(5, 2);
            assertThat(Flow.of(1, 2).drop(0).toList()).containsExactly(1, 2);
            assertThat(Flow.of(1, 2).drop(3).toList()).isEmpty();
        });
    }

    @Test
    void transformWhileMayEmitTheValueThatStopsIt() {
        runTest(() -> {
            Flow<Integer> flow = endless(1, 5, 2).transformWhile((value, out) -> {
                out.emit(value);
                return value < 5;
            });
            assertThat(flow.toList()).containsExactly(1, 5);
        });
    }

    @Test
    void takeGivesNoMoreAfterABodySwallowedTheStop() {
        runTest(() -> {
            Flow<Integer> careless = Flow.flow(
                    out -> log(catchThrowable(() -> out.emit(1)).getClass().getSimpleName()));
            assertThat(careless.concat(Flow.of(2, 3)).take(1).toList()).containsExactly(1);
            assertTrace("CancelledError");
        });
    }

    @Test
    void cleanupFailureIsNotLostToTake() {
        runTest(() -> {
            Flow<Integer> flow = endless(1).onCompletion((_, _) -> raise(cleanupFailure));
            assertThat(timeline(flow.catchError((_, out) -> out.emit(2)).take(1)))
                    .isEqualTo("1@0 cleanup@0");
        });
    }
}
