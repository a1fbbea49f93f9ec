package dev.weft.flow;

import static dev.weft.Coroutines.awaitCancellation;
import static dev.weft.Coroutines.delay;
import static dev.weft.test.TestCoroutines.currentTime;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.junit.jupiter.api.Named.named;

import dev.weft.CoroutineName;
import dev.weft.Dispatchers;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;

/** Sources that run on a timetable, and a collector that writes down what came when. */
@SuppressWarnings({"TypeParameterUnusedInFormals", "DoNotCallSuggester"}) // a helper that only throws fits any lambda
abstract class ColdFlowFixture {
    final List<String> trace = new CopyOnWriteArrayList<>();
    final RuntimeException failure = new IllegalStateException("failure");
    final RuntimeException cleanupFailure = new IllegalStateException("cleanup");
    final IOException checked = new IOException("checked");

    /** Emits each number that many milliseconds after its start. */
    static Flow<Integer> at(int... times) {
        return Flow.flow(out -> {
            long start = now();
            for (int time : times) {
                delay(start + time - now());
                out.emit(time);
            }
        });
    }

    /** Emits the values and then waits. When it is stopped, it logs that. */
    Flow<Integer> endless(Integer... values) {
        return Flow.flow(out -> {
            try {
                out.emitAll(Flow.of(values));
                awaitCancellation();
            } finally {
                log("stopped");
            }
        });
    }

    static Flow<Integer> failing(Exception thrown) {
        return Flow.flow(_ -> raise(thrown));
    }

    static <T, X extends Exception> T raise(X thrown) throws X {
        throw thrown;
    }

    static <T> T after(long millis, T value) {
        delay(millis);
        return value;
    }

    static long now() {
        return currentTime().toMillis();
    }

    void log(Object event) {
        trace.add(String.valueOf(event));
    }

    void assertTrace(String... events) {
        assertThat(trace).containsExactly(events);
    }

    /** Collects the flow, and describes it as in "a@10 b@20 end@20", with times from the start of the collection. */
    static String timeline(Flow<?> flow) {
        long start = now();
        var events = new ArrayList<String>();
        Throwable thrown = catchThrowable(() -> flow.collect(value -> events.add(value + "@" + (now() - start))));
        events.add((thrown == null ? "end" : thrown.getMessage()) + "@" + (now() - start));
        return String.join(" ", events);
    }

    static Named<UnaryOperator<Flow<Integer>>> operator(String name, UnaryOperator<Flow<Integer>> operator) {
        return named(name, operator);
    }

    /** Operators that run their upstream in another coroutine, set up to pass on every value in order. */
    static Stream<Named<UnaryOperator<Flow<Integer>>>> lossless() {
        return Stream.of(
                operator("buffer", flow -> flow.buffer(2)),
                operator("rendezvous", flow -> flow.buffer(0)),
                operator("flowOn a name", flow -> flow.flowOn(new CoroutineName("upstream"))),
                operator("flowOn a dispatcher", flow -> flow.flowOn(Dispatchers.IO)),
                operator("channelFlow", flow -> Flow.channelFlow(out -> flow.collect(out::send))),
                operator("timeout", flow -> flow.timeout(ofSeconds(1000))),
                operator("debounce", flow -> flow.debounce(_ -> Duration.ZERO)),
                operator("timed chunks", flow -> flow.chunked(1, ofSeconds(1)).map(List::getFirst)),
                operator("zip, left", flow -> flow.zip(Flow.range(0, Integer.MAX_VALUE), (value, _) -> value)),
                operator("zip, right", flow -> Flow.range(0, Integer.MAX_VALUE).zip(flow, (_, value) -> value)),
                operator("merge", flow -> flow.merge(Flow.empty())),
                operator("flatMapMerge", flow -> Flow.of(0).flatMapMerge(_ -> flow)),
                operator("flatMapLatest", flow -> Flow.of(0).flatMapLatest(_ -> flow)),
                operator("takeUntil", flow -> flow.takeUntil(Flow.flow(_ -> awaitCancellation()))),
                operator("withLatestFrom", flow -> flow.withLatestFrom(Flow.of(0), (value, _) -> value)),
                operator("mapConcurrentBy", flow -> flow.mapConcurrentBy(3, _ -> "key", value -> value)),
                operator("mapConcurrentUnordered", flow -> flow.mapConcurrentUnordered(1, value -> value)),
                operator("mapConcurrent", flow -> flow.mapConcurrent(3, value -> value)));
    }

    /** The lossless operators, and those that may skip values. */
    static Stream<Named<UnaryOperator<Flow<Integer>>>> concurrent() {
        return Stream.concat(
                lossless(),
                Stream.of(
                        operator("conflate", Flow::conflate),
                        operator("combine", flow -> Flow.combine(List.of(flow), List::getFirst)),
                        operator("sample", flow -> flow.sample(ofMillis(1))),
                        operator("debounce for a time", flow -> flow.debounce(ofMillis(1))),
                        operator("throttleFirst", flow -> flow.throttleFirst(ofMillis(1))),
                        operator("throttleLatest", flow -> flow.throttleLatest(ofMillis(1))),
                        operator("mapLatest", flow -> flow.mapLatest(value -> value))));
    }
}
