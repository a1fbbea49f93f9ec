package dev.weft.flow;

import static dev.weft.Coroutines.coroutineScope;
import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.withContext;
import static dev.weft.test.TestCoroutines.runTest;
import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.weft.CoroutineName;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;

class FlowMisuseTest extends ColdFlowFixture {
    private static void assertRefused(String name, ThrowingCallable call) {
        assertThatThrownBy(call).isInstanceOf(IllegalArgumentException.class).hasMessageContaining(name);
    }

    @Test
    void argumentOutOfRangeIsRefusedAtOnce() {
        var flow = Flow.of(1);
        assertRefused("count", () -> flow.take(0));
        assertRefused("count", () -> flow.drop(-1));
        assertRefused("size", () -> flow.chunked(0));
        assertRefused("window", () -> flow.chunked(1, Duration.ZERO));
        assertRefused("capacity", () -> flow.buffer(-1));
        assertRefused("concurrency", () -> flow.flatMapMerge(0, _ -> flow));
        assertRefused("concurrency", () -> flow.mapConcurrent(0, value -> value));
        assertRefused("quietTime", () -> flow.debounce(ofMillis(-1)));
        assertRefused("period", () -> flow.sample(Duration.ZERO));
        assertRefused("period", () -> Flow.interval(Duration.ZERO));
        assertRefused("timeout", () -> flow.timeout(Duration.ZERO));
        assertRefused("times", () -> flow.retry(-1));
        assertRefused("jitter", () -> flow.retryBackoff(1, ofMillis(1), ofMillis(2), 1.5));
    }

    @Test
    void nullIsRefusedByName() {
        runTest(() -> {
            assertThatThrownBy(() -> Flow.of(1).map(null)).hasMessageContaining("mapper");
            assertThatThrownBy(() -> Flow.of(1).flatMapMerge(_ -> null).collect())
                    .hasMessageContaining("inner flow");
        });
    }

    @Test
    void emittingFromAnotherCoroutineNamesChannelFlow() {
        runTest(() -> {
            assertThatThrownBy(() -> Flow.flow(out -> coroutineScope(() -> launch(() -> out.emit(1))))
                            .collect(this::log))
                    .isInstanceOf(IllegalStateException.class)
                    .hasMessageContaining("channelFlow");
            assertTrace();
        });
    }

    @Test
    void emittingFromAnotherThreadNamesChannelFlow() {
        assertThatThrownBy(() -> Flow.flow(out ->
                                CompletableFuture.runAsync(() -> out.emit(1)).join())
                        .collect())
                .hasMessageContaining("channelFlow");
    }

    @Test
    void emittingInAnotherContextNamesFlowOn() {
        runTest(() -> {
            assertThatThrownBy(() -> Flow.flow(out -> withContext(new CoroutineName("other"), () -> out.emit(1)))
                            .collect())
                    .hasMessageContaining("flowOn");
        });
    }

    @Test
    void emittingInsideANestedScopeIsAllowed() {
        runTest(() -> {
            assertThat(Flow.flow(out -> coroutineScope(() -> out.emit(1))).toList())
                    .containsExactly(1);
        });
    }

    @Test
    void emittingAfterTheCollectorThrewNamesCatchError() {
        runTest(() -> {
            Flow<Integer> flow = Flow.flow(out -> {
                try {
                    out.emit(1);
                } catch (RuntimeException _) {
                    out.emit(2);
                }
            });
            assertThatThrownBy(() -> flow.collect(_ -> raise(failure)))
                    .hasMessageContaining("catchError")
                    .hasCause(failure);
        });
    }

    @Test
    void bodyCannotSwallowTheCollectorsFailure() {
        runTest(() -> {
            Flow<Integer> flow = Flow.flow(out -> log(catchThrowable(() -> out.emit(1))));
            assertThatThrownBy(() -> flow.collect(_ -> raise(failure))).isSameAs(failure);
        });
    }
}
