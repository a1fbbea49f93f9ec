package dev.weft.flow;

import static dev.weft.Coroutines.currentContext;
import static dev.weft.Coroutines.delay;
import static dev.weft.Coroutines.withContext;
import static dev.weft.Coroutines.withTimeoutOrNull;
import static dev.weft.test.TestCoroutines.runTest;
import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;

import dev.weft.CoroutineName;
import dev.weft.Dispatchers;
import dev.weft.channel.Overflow;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class BufferingTest extends ColdFlowFixture {
    private static <T> Flow<T> slowly(Flow<T> flow) {
        return flow.onEach(_ -> delay(10));
    }

    /** How many values the source gets rid of while the collector is stuck at the first. */
    private static int accepted(UnaryOperator<Flow<Integer>> operator) {
        var sent = new AtomicInteger();
        Flow<Integer> source = Flow.flow(out -> {
            for (int i = 0; i < 1000; i++) {
                out.emit(i);
                sent.incrementAndGet();
            }
        });
        withTimeoutOrNull(ofMillis(1), () -> slowly(operator.apply(source)).count());
        return sent.get();
    }

    @Test
    void bufferLetsBothSidesWorkAtOnce() {
        runTest(() -> {
            assertThat(timeline(slowly(slowly(Flow.of(1, 2, 3)).buffer()))).isEqualTo("1@20 2@30 3@40 end@40");
        });
    }

    @Test
    void adjacentBuffersShareOneChannel() {
        runTest(() -> {
            assertThat(accepted(Flow::buffer)).isEqualTo(65);
            assertThat(accepted(flow -> flow.buffer(0))).isEqualTo(1);
            assertThat(accepted(flow -> flow.buffer(2).buffer(3))).isEqualTo(6);
            assertThat(accepted(flow -> flow.buffer(2).buffer())).isEqualTo(3);
            assertThat(accepted(flow -> flow.flowOn(Dispatchers.IO).buffer(2))).isEqualTo(3);
            assertThat(accepted(flow -> flow.merge(Flow.empty()).buffer(2))).isEqualTo(3);
            assertThat(accepted(flow -> flow.buffer(2).map(value -> value).buffer(3)))
                    .isEqualTo(7);
        });
    }

    @Test
    void explicitCapacityReplacesTheDefault() {
        runTest(() -> {
            assertThat(accepted(flow -> flow.buffer().buffer(2))).isEqualTo(3);
        });
    }

    @Test
    void overflowPolicyChoosesWhatIsDropped() {
        runTest(() -> {
            var source = at(1, 2, 3, 4, 5);
            assertThat(slowly(source.buffer(2, Overflow.DROP_OLDEST)).toList()).containsExactly(1, 4, 5);
            assertThat(slowly(source.buffer(2, Overflow.DROP_LATEST)).toList()).containsExactly(1, 2, 3);
            assertThat(slowly(source.buffer(9).conflate()).toList()).containsExactly(1, 5);
        });
    }

    @Test
    void flowOnChangesOnlyTheUpstreamAndTheNearestWins() {
        runTest(() -> {
            Flow<Object> names = Flow.flow(out -> out.emit(currentContext().get(CoroutineName.KEY)));
            var near = new CoroutineName("near");
            var own = new CoroutineName("own");
            withContext(
                    own,
                    () -> assertThat(names.flowOn(near)
                                    .flowOn(new CoroutineName("far"))
                                    .concat(names)
                                    .toList())
                            .containsExactly(near, own));
        });
    }

    @Test
    void flowOnWithTheSameDispatcherDoesNotRunAhead() {
        runTest(() -> {
            assertThat(accepted(flow -> flow.flowOn(new CoroutineName("source"))))
                    .isZero();
        });
    }

    /** {@code KeyedMappingTest} has the bound of the one that looks further ahead. */
    static Stream<Named<UnaryOperator<Flow<Integer>>>> withOneBuffer() {
        return lossless().filter(operator -> !operator.getName().equals("mapConcurrentBy"));
    }

    @ParameterizedTest
    @MethodSource("withOneBuffer")
    void slowCollectorHoldsTheSourceBack(UnaryOperator<Flow<Integer>> operator) {
        runTest(() -> {
            assertThat(accepted(operator)).isLessThanOrEqualTo(65);
        });
    }
}
