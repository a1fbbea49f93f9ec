package dev.weft.flow;

import static dev.weft.Coroutines.currentScope;
import static dev.weft.Coroutines.delay;
import static dev.weft.Coroutines.launch;
import static dev.weft.test.TestCoroutines.runCurrent;
import static dev.weft.test.TestCoroutines.runTest;
import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weft.Job;
import dev.weft.channel.Channel;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BuildersTest extends ColdFlowFixture {
    @Test
    void bodyRunsAfreshForEachCollectorAndInStepWithIt() {
        runTest(() -> {
            Flow<Integer> flow = Flow.flow(out -> {
                log("start");
                out.emit(1);
                log("between");
                out.emitAll(Flow.of(2));
            });
            assertTrace();
            flow.collect(this::log);
            flow.collect();
            assertTrace("start", "1", "between", "2", "start", "between");
        });
    }

    @Test
    void fixedSourcesGiveTheirValues() {
        runTest(() -> {
            assertThat(Flow.of("a", null).toList()).containsExactly("a", null);
            assertThat(Flow.empty().toList()).isEmpty();
            assertThat(Flow.from(List.of(1, 2)).toList()).containsExactly(1, 2);
            assertThat(Flow.range(-1, 2).toList()).containsExactly(-1, 0, 1);
            assertThat(Flow.range(2, 1).toList()).isEmpty();
        });
    }

    @Test
    void readsTheLinesOfAFile(@TempDir Path directory) throws IOException {
        Path file = Files.writeString(directory.resolve("lines"), "a\nbc\n");
        @SuppressWarnings("StreamResourceLeak") // the flow closes it
        var lengths = Flow.from(() -> Files.lines(file)).map(String::length);
        assertThat(lengths.toList()).containsExactly(1, 2);
    }

    @Test
    void streamIsClosedHoweverTheCollectionEnds() {
        runTest(() -> {
            var flow = Flow.from(() -> Stream.of(1, 2).onClose(() -> log("closed")));
            assertThat(flow.toList()).containsExactly(1, 2);
            assertThat(flow.first()).isEqualTo(1);
            assertThatThrownBy(() -> flow.collect(_ -> raise(checked))).cause().isSameAs(checked);
            assertTrace("closed", "closed", "closed");
        });
    }

    @Test
    void failureToCloseAStreamSurvivesAnEarlyStop() {
        runTest(() -> {
            var flow = Flow.from(() -> Stream.of(1, 2).onClose(() -> raise(cleanupFailure)));
            assertThatThrownBy(flow::first).isSameAs(cleanupFailure);
        });
    }

    @Test
    void intervalKeepsItsRate() {
        runTest(() -> {
            assertThat(timeline(Flow.interval(ofMillis(10)).take(2))).isEqualTo("0@10 1@20 end@20");
            assertThat(timeline(Flow.interval(Duration.ZERO, ofMillis(10))
                            .onEach(_ -> delay(3))
                            .take(3)))
                    .isEqualTo("0@3 1@13 2@23 end@23");
        });
    }

    @Test
    void channelFlowEndsAfterItsChildren() {
        runTest(() -> {
            Flow<String> flow = Flow.channelFlow(out -> {
                launch(() -> out.send(after(20, "child")));
                out.send("body");
            });
            assertThat(timeline(flow)).isEqualTo("body@0 child@20 end@20");
        });
    }

    Flow<Integer> callbacks(Flow<Integer> events, Exception cause) {
        return Flow.callbackFlow(out -> {
            launch(() -> {
                events.collect(out::send);
                out.close(cause);
            });
            out.awaitClose(() -> log("removed"));
        });
    }

    @Test
    void callbackIsRemovedOnCloseOnFailureAndOnEarlyStop() {
        runTest(() -> {
            assertThat(timeline(callbacks(at(1, 2), null))).isEqualTo("1@1 2@2 end@2");
            assertThat(timeline(callbacks(at(1), failure))).isEqualTo("1@1 failure@1");
            assertThat(timeline(callbacks(at(1, 2), null).take(1))).isEqualTo("1@1 end@1");
            assertTrace("removed", "removed", "removed");
        });
    }

    @Test
    void callbackFlowWithoutAwaitCloseFails() {
        runTest(() -> {
            assertThatThrownBy(() -> Flow.callbackFlow(out -> out.send(1)).collect())
                    .isInstanceOf(IllegalStateException.class)
                    .hasMessageContaining("awaitClose");
        });
    }

    @Test
    void awaitCloseCleansUpOnCloseAndOnCancellation() {
        runTest(() -> {
            Channel<Integer> channel = Channel.rendezvous();
            Job cancelled = launch(() -> channel.awaitClose(() -> log("cancelled at " + now())));
            launch(() -> channel.awaitClose(() -> log("closed at " + now())));
            delay(5);
            cancelled.cancel();
            delay(5);
            channel.close();
            runCurrent();
            channel.awaitClose(() -> log("already closed"));
            assertTrace("cancelled at 5", "closed at 10", "already closed");
        });
    }

    @Test
    void receiveAsFlowLeavesTheRestInTheChannel() {
        runTest(() -> {
            var flow = Flow.receiveAsFlow(Flow.range(0, 3).produceIn(currentScope()));
            assertThat(flow.first()).isZero();
            assertThat(flow.toList()).containsExactly(1, 2);
        });
    }

    @Test
    void consumeAsFlowCancelsTheChannelAndWorksOnce() {
        runTest(() -> {
            var flow = Flow.consumeAsFlow(endless(1, 2).produceIn(currentScope()));
            assertThat(flow.first()).isEqualTo(1);
            runCurrent();
            assertTrace("stopped");
            assertThatThrownBy(flow::first).hasMessageContaining("receiveAsFlow");
        });
    }
}
