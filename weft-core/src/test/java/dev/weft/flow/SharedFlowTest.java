package dev.weft.flow;

import static dev.weft.Coroutines.delay;
import static dev.weft.Coroutines.launch;
import static dev.weft.test.TestCoroutines.backgroundScope;
import static dev.weft.test.TestCoroutines.runTest;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weft.CoroutineDump;
import dev.weft.Job;
import dev.weft.Start;
import dev.weft.channel.Overflow;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SharedFlowTest extends HotFixture {
    private void emitUpTo(int last, MutableSharedFlow<Integer> flow) {
        for (int i = 1; i <= last; i++) {
            flow.emit(i);
        }
        log("sent");
    }

    @Test
    void withNoBufferEmitWaitsForEverySubscriber() {
        runTest(() -> {
            var flow = MutableSharedFlow.<Integer>create();
            assertThat(flow.tryEmit(0)).isTrue();
            subscribe("a", flow, 0);
            subscribe("b", flow, 10);
            assertThat(flow.tryEmit(0)).isFalse();
            emitUpTo(3, flow);
        });
        assertTrace("a1@0 b1@0 a2@0 b2@10 a3@10 b3@20 sent@20");
    }

    @Test
    void eachPolicyDealsWithASlowSubscriber() {
        for (Overflow policy : Overflow.values()) {
            runTest(() -> {
                var flow = MutableSharedFlow.<Integer>create(0, 2, policy);
                subscribe("", flow, 10);
                emitUpTo(4, flow);
                delay(100);
            });
        }
        assertTrace("1@0 2@10 sent@10 3@20 4@30 sent@0 3@0 4@10 sent@0 1@0 2@10");
    }

    @Test
    void resetKeepsWhatPresentSubscribersAreOwed() {
        runTest(() -> {
            var flow = MutableSharedFlow.<Integer>create(2, 5);
            emitUpTo(3, flow);
            flow.emit(null);
            assertThat(flow.replayCache()).containsExactly(3, null);
            subscribe("a", flow, 10);
            flow.resetReplayCache();
            assertThat(flow.replayCache()).isEmpty();
            subscribe("b", flow, 0);
            delay(50);
        });
        assertTrace("sent@0 a3@0 anull@10");
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1})
    void cancelledEmittersValueIsNotDelivered(int buffer) {
        runTest(() -> {
            var flow = MutableSharedFlow.<Integer>create(0, buffer);
            List<Integer> seen = new ArrayList<>();
            backgroundScope()
                    .launch(
                            Start.UNDISPATCHED,
                            () -> flow.collect(value -> {
                                seen.add(value);
                                delay(10);
                            }));
            for (int i = 0; i <= buffer; i++) {
                flow.emit(0);
            }
            List<Job> emitters = IntStream.rangeClosed(1, 4)
                    .mapToObj(value -> launch(Start.UNDISPATCHED, () -> flow.emit(value)))
                    .toList();
            assertThat(CoroutineDump.of(emitters.getFirst()).toString()).contains("slowest subscriber");
            emitters.get(0).cancel();
            emitters.get(2).cancel();
            delay(100);
            assertThat(seen).filteredOn(value -> value > 0).containsExactly(2, 4);
        });
    }

    @Test
    void leavingSubscriberReleasesEmitters() {
        runTest(() -> {
            var flow = MutableSharedFlow.<Integer>create(1);
            Job slow = subscribe("", flow, 1000);
            launch(() -> emitUpTo(5, flow));
            delay(10);
            slow.cancel();
            delay(1);
            assertThat(flow.replayCache()).containsExactly(5);
        });
        assertTrace("1@0 sent@10");
    }

    @Test
    void subscriberCancelledWhileBeingWokenGetsNothing() {
        runTest(() -> {
            for (var flow : List.of(MutableSharedFlow.<Integer>create(1), MutableStateFlow.of(0))) {
                flow.emit(0);
                Job job = subscribe("", flow, 0);
                assertThat(CoroutineDump.of(job).toString()).contains("Flow's next value");
                flow.emit(1);
                job.cancelAndJoin();
                assertThat(flow.subscriptionCount().value()).isZero();
            }
        });
        assertTrace("0@0 0@0");
    }

    @Test
    void subscriptionActionsRunInOrderOnceRegistered() {
        runTest(() -> {
            var flow = MutableSharedFlow.<String>create(0, 1);
            SharedFlow<String> view = flow.asSharedFlow()
                    .onSubscription(out -> out.emit("first"))
                    .onSubscription(out -> {
                        flow.emit("shared");
                        out.emit("second");
                    });
            assertThat(view.take(3).toList()).containsExactly("first", "second", "shared");
            assertThat(flow.asSharedFlow()).isNotInstanceOf(MutableSharedFlow.class);
        });
    }

    @Test
    void subscriptionCountShowsTheBriefestVisit() {
        runTest(() -> {
            var flow = MutableSharedFlow.<Integer>create(1);
            flow.emit(7);
            subscribe("", flow.subscriptionCount(), 10);
            flow.first();
            flow.first();
            delay(100);
        });
        assertTrace("0@0 1@10 0@20 1@30 0@40");
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 4})
    void idleSubscriberKeepsNoElement(int buffer) {
        runTest(() -> {
            var flow = MutableSharedFlow.<Object>create(0, buffer);
            subscribe("", flow, 0);
            assertForgotten(emitWatched(flow));
        });
    }

    @Test
    void badSizesAreRefused() {
        assertThatThrownBy(() -> MutableSharedFlow.create(-1)).hasMessage("replay must be at least 0, but was -1");
        assertThatThrownBy(() -> MutableSharedFlow.create(0, -1)).hasMessageContaining("extraBuffer");
        assertThatThrownBy(() -> MutableSharedFlow.create(0, 0, Overflow.DROP_OLDEST))
                .hasMessageContaining("Make replay or extraBuffer at least 1");
        var huge = MutableSharedFlow.<Integer>create(Integer.MAX_VALUE, Integer.MAX_VALUE);
        huge.emit(1);
        assertThat(huge.replayCache()).containsExactly(1);
    }
}
