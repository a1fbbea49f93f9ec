package dev.weft.flow;

import static dev.weft.Coroutines.awaitCancellation;
import static dev.weft.Coroutines.currentJob;
import static dev.weft.Coroutines.withTimeout;
import static dev.weft.test.TestCoroutines.runTest;
import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weft.TimedOutException;
import java.util.List;
import org.junit.jupiter.api.Test;

class FlatteningTest extends ColdFlowFixture {
    @Test
    void flatMapConcatRunsOneFlowAtATime() {
        runTest(() -> {
            assertThat(timeline(Flow.of(5, 2).flatMapConcat(time -> at(time)))).isEqualTo("5@5 2@7 end@7");
        });
    }

    @Test
    void flatMapMergeKeepsToItsLimit() {
        runTest(() -> {
            assertThat(timeline(Flow.of(9, 2, 3).flatMapMerge(2, time -> at(time))))
                    .isEqualTo("2@2 3@5 9@9 end@9");
            assertThat(timeline(Flow.range(0, 17).flatMapMerge(_ -> at(10)).drop(15)))
                    .isEqualTo("10@10 10@20 end@20");
        });
    }

    @Test
    void innerFlowThatCancelsItselfFreesItsPlace() {
        runTest(() -> {
            Flow<Integer> quitter = Flow.flow(_ -> {
                currentJob().cancel();
                awaitCancellation();
            });
            assertThat(Flow.flattenMerge(2, Flow.of(quitter, quitter, at(1))).toList())
                    .containsExactly(1);
        });
    }

    @Test
    void flattenFormsMatchTheirFlatMaps() {
        runTest(() -> {
            var flows = at(0, 3).map(start -> at(start + 1, start + 9));
            assertThat(Flow.flattenConcat(flows).toList()).containsExactly(1, 9, 4, 12);
            assertThat(Flow.flattenMerge(flows).toList()).containsExactly(1, 4, 9, 12);
            assertThat(Flow.flattenLatest(flows).toList()).containsExactly(1, 4, 12);
        });
    }

    @Test
    void nextValueCancelsUnfinishedWork() {
        runTest(() -> {
            assertThat(timeline(at(1, 5, 30).mapLatest(value -> after(10, value))))
                    .isEqualTo("5@15 30@40 end@40");
            at(1, 5, 30).collectLatest(value -> log(after(10, value)));
            assertTrace("5", "30");
        });
    }

    @Test
    void transformLatestCleansUpBeforeItStartsAnew() {
        runTest(() -> {
            Flow<Integer> flow = at(1, 2).transformLatest((value, out) -> {
                log("start " + value);
                try {
                    out.emit(after(10, value));
                } finally {
                    log("end " + value);
                }
            });
            assertThat(flow.toList()).containsExactly(2);
            assertTrace("start 1", "end 1", "start 2", "end 2");
        });
    }

    @Test
    void mapConcurrentKeepsOrderAndCountsWaitingResults() {
        runTest(() -> {
            assertThat(timeline(Flow.of(9, 2, 3).mapConcurrent(2, time -> after(time, time))))
                    .isEqualTo("9@9 2@9 3@12 end@12");
        });
    }

    @Test
    void failingMappingCancelsTheOthers() {
        runTest(() -> {
            var flow =
                    Flow.of(1, 50, 5).mapConcurrent(3, time -> after(time, time) == 5 ? raise(failure) : (Object) time);
            assertThat(timeline(flow)).isEqualTo("1@1 failure@5");
        });
    }

    @Test
    void upstreamFailureWaitsForTheMappingsBeforeIt() {
        runTest(() -> {
            assertThat(timeline(Flow.of(9, 2).concat(failing(failure)).mapConcurrent(3, time -> after(time, time))))
                    .isEqualTo("9@9 2@9 failure@9");
        });
    }

    @Test
    void upstreamFailureIsKeptWhenAMappingFailsToo() {
        runTest(() -> {
            var flow = Flow.of(9).concat(failing(failure)).mapConcurrent(3, time -> raise(after(time, cleanupFailure)));
            assertThatThrownBy(flow::collect).isSameAs(cleanupFailure).hasSuppressedException(failure);
        });
    }

    @Test
    void timeoutOfAnInnerFlowOrMappingArrivesDownstream() {
        runTest(() -> {
            Flow<Integer> slow = Flow.flow(out -> out.emit(withTimeout(ofMillis(5), () -> after(10, 1))));
            var one = Flow.of(1);
            for (Flow<Integer> flow : List.of(
                    one.flatMapMerge(_ -> slow),
                    one.flatMapLatest(_ -> slow),
                    one.flatMapConcat(_ -> slow),
                    one.mapConcurrent(2, _ -> slow.first()),
                    one.mapLatest(_ -> slow.first()))) {
                assertThatThrownBy(flow::collect).isInstanceOf(TimedOutException.class);
            }
        });
    }
}
