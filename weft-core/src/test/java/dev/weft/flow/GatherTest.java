package dev.weft.flow;

import static dev.weft.Coroutines.delay;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weft.Explored;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Gatherer;
import java.util.stream.Gatherers;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class GatherTest {
    private final List<String> trace = new ArrayList<>();

    /** Passes values up to the last, and then pushes -1 from its finisher. */
    private Gatherer<Integer, ?, Integer> upTo(int last) {
        return Gatherer.<Integer, Integer>ofSequential(
                (_, value, out) -> out.push(value) && value < last,
                (_, out) -> trace.add("finisher pushed: " + out.push(-1)));
    }

    @Test
    void theGatherersOfTheJdkGiveWhatTheyGiveInAStreamForEachCollector() {
        for (Gatherer<Integer, ?, ?> gatherer : List.<Gatherer<Integer, ?, ?>>of(
                Gatherers.windowFixed(3),
                Gatherers.windowSliding(3),
                Gatherers.<Integer, Integer>scan(() -> 0, Integer::sum),
                Gatherers.<Integer, Integer>fold(() -> 0, Integer::sum),
                Gatherers.<Integer, Integer>mapConcurrent(2, n -> -n),
                upTo(4).andThen(Gatherers.windowFixed(4)))) {
            Flow<?> flow = Flow.range(0, 7).gather(gatherer);
            List<?> expected = IntStream.range(0, 7).boxed().gather(gatherer).toList();

            assertThat(flow.toList()).isEqualTo(expected);
            assertThat(flow.take(2).toList())
                    .isEqualTo(expected.stream().limit(2).toList());
        }
    }

    @Test
    void anEarlyStopEndsTheUpstreamAndThenRunsTheFinisher() {
        Flow<Integer> source = Flow.range(0, 100).onCompletion((_, _) -> trace.add("stopped"));

        assertThat(source.gather(upTo(1)).toList()).containsExactly(0, 1, -1);
        assertThat(source.gather(upTo(50)).first()).isZero();
        assertThat(trace).containsExactly("stopped", "finisher pushed: true", "stopped", "finisher pushed: false");
    }

    @Test
    void aFailurePassesAndRunsNoFinisher() {
        var failure = new IOException("collector");

        assertThatThrownBy(() -> Flow.range(0, 3).gather(upTo(9)).collect(_ -> {
                    throw failure;
                }))
                .cause()
                .isSameAs(failure);
        assertThat(trace).isEmpty();
    }

    @Test
    void aCancelledFlowIsNotTakenForAWholeOne() {
        Explored.everyWay(20, somewhere -> {
            List<List<Integer>> windows = new ArrayList<>();
            boolean cancelled = somewhere.cancel(() -> Flow.range(0, 3)
                    .onEach(_ -> delay(1))
                    .buffer(1)
                    .gather(Gatherers.windowFixed(2))
                    .collect(windows::add));
            var all = List.of(List.of(0, 1), List.of(2));
            assertThat(windows).isEqualTo(cancelled ? all.subList(0, windows.size()) : all);
        });
    }
}
