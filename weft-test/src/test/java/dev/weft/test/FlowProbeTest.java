package dev.weft.test;

import static dev.weft.Coroutines.awaitCancellation;
import static dev.weft.Coroutines.delay;
import static dev.weft.Coroutines.launch;
import static dev.weft.test.TestCoroutines.currentTime;
import static dev.weft.test.TestCoroutines.runTest;
import static java.time.Duration.ofDays;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weft.Action;
import dev.weft.ThrowingConsumer;
import dev.weft.channel.Channel;
import dev.weft.flow.Flow;
import dev.weft.flow.MutableStateFlow;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import org.assertj.core.api.AbstractThrowableAssert;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(30)
class FlowProbeTest {
    private final IOException failure = new IOException("disk");
    private final Flow<Integer> failing = Flow.flow(_ -> {
        throw failure;
    });
    private final Flow<Integer> silent = Flow.flow(_ -> awaitCancellation());

    @Test
    void givesItemsInOrderAndThenTheCompletion() {
        insideAndOutside(() -> FlowProbe.test(Flow.of("a", "b", "c", null).buffer(), probe -> {
            assertThat(probe.awaitItem()).isEqualTo("a");
            probe.skipItems(2);
            assertThat(probe.awaitItem()).isNull();
            probe.awaitComplete();
            probe.expectNoEvents();
        }));
    }

    @Test
    void givesTheOriginalFailure() {
        insideAndOutside(() -> FlowProbe.test(
                failing, probe -> assertThat(probe.awaitFailure()).isSameAs(failure)));
    }

    @Test
    void aWrongEventSaysWhatCameInstead() {
        insideAndOutside(() -> {
            failureOf(Flow.empty(), FlowProbe::awaitItem).hasMessage("Expected an item, but got completion");
            failureOf(Flow.of(1), FlowProbe::awaitComplete).hasMessage("Expected completion, but got item 1");
            failureOf(Flow.of(1), FlowProbe::awaitFailure).hasMessage("Expected a failure, but got item 1");
            failureOf(Flow.of(1), FlowProbe::expectNoEvents).hasMessage("Expected no events, but got item 1");
            failureOf(Flow.of(1), probe -> probe.expectSilence(ofMillis(1)))
                    .hasMessage("Expected silence for PT0.001S, but got item 1");
            failureOf(failing, FlowProbe::awaitItem).cause().isSameAs(failure);
        });
    }

    @Test
    void anAwaitAfterTheEndFailsAtOnce() {
        failureOf(Flow.empty(), probe -> {
                    probe.awaitComplete();
                    probe.awaitItem();
                })
                .hasMessage("Expected an item, but the collection had already ended");
    }

    @Test
    void unconsumedEventsFailTheTest() {
        insideAndOutside(() -> {
            failureOf(Flow.of(1, 2), FlowProbe::awaitItem)
                    .hasMessageStartingWith("Unconsumed events: [item 2, completion].");
            failureOf(Flow.range(0, 20), _ -> {}).hasMessageContaining("item 9] and 11 more");
            failureOf(failing, _ -> {}).cause().isSameAs(failure);
        });
    }

    @Test
    void anEndlessFlowIsHeldBackAndCanBeIgnored() {
        insideAndOutside(() -> FlowProbe.test(Flow.range(0, Integer.MAX_VALUE), probe -> {
            assertThat(probe.awaitItem()).isZero();
            probe.cancelAndIgnoreRemaining();
        }));
    }

    @Test
    void anAwaitGivesUpAtTheLimit() {
        insideAndOutside(() -> assertThatThrownBy(() -> FlowProbe.test(silent, ofMillis(20), FlowProbe::awaitItem))
                .hasMessage("Expected an item, but nothing came in PT0.02S of real time"));
    }

    @Test
    void anAwaitGivesUpWhileTheVirtualClockRunsOn() {
        Flow<Long> ticking = Flow.interval(ofSeconds(1)).filter(_ -> false);
        runTest(() -> assertThatThrownBy(() -> FlowProbe.test(ticking, ofMillis(20), FlowProbe::awaitItem))
                .hasMessageContaining("nothing came"));
    }

    @Test
    void virtualTimeDoesNotCountTowardTheLimit() {
        runTest(() -> FlowProbe.test(Flow.of(1).onEach(_ -> delay(ofDays(365))), probe -> {
            probe.expectSilence(ofDays(100));
            assertThat(probe.awaitItem()).isEqualTo(1);
            assertThat(currentTime()).isEqualTo(ofDays(365));
            probe.awaitComplete();
        }));
    }

    @Test
    void silenceEndsJustBeforeWhatIsDueAtItsEnd() {
        runTest(() -> FlowProbe.test(Flow.interval(ofSeconds(1)), probe -> {
            probe.expectSilence(ofSeconds(1));
            assertThat(probe.awaitItem()).isZero();
        }));
    }

    @Test
    void expectNoEventsLetsReadyCoroutinesRun() {
        Channel<Integer> channel = Channel.rendezvous();
        runTest(() -> failureOf(Flow.receiveAsFlow(channel), probe -> {
                    launch(() -> channel.send(1));
                    probe.expectNoEvents();
                })
                .hasMessage("Expected no events, but got item 1"));
    }

    @Test
    void subscribesBeforeTheBlockRuns() {
        insideAndOutside(() -> {
            Channel<Integer> channel = Channel.rendezvous();
            FlowProbe.test(Flow.receiveAsFlow(channel).buffer(), probe -> {
                assertThat(channel.trySend(1)).isTrue();
                assertThat(probe.awaitItem()).isEqualTo(1);
            });
        });
    }

    @Test
    void missesNoValueOfAStateFlow() {
        insideAndOutside(() -> {
            MutableStateFlow<Integer> state = MutableStateFlow.of(0);
            FlowProbe.test(state, probe -> {
                state.setValue(1);
                state.setValue(2);
                assertThat(List.of(probe.awaitItem(), probe.awaitItem(), probe.awaitItem()))
                        .containsExactly(0, 1, 2);
            });
        });
    }

    @Test
    void aFailedCleanupFailsTheTest() {
        var broken = new IllegalStateException("cleanup");
        Flow<Integer> flow = Flow.callbackFlow(out -> out.awaitClose(() -> {
            throw broken;
        }));
        runTest(() -> assertThatThrownBy(() -> FlowProbe.test(flow, FlowProbe::cancelAndIgnoreRemaining))
                .isSameAs(broken));
    }

    @Test
    void aFailureOfTheBlockIsThrownAsItIs() {
        insideAndOutside(() -> assertThatThrownBy(() -> FlowProbe.test(silent, _ -> {
                    throw failure;
                }))
                .isSameAs(failure));
    }

    @Test
    void badArgumentsAreNamed() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> FlowProbe.test(silent, Duration.ZERO, _ -> {}))
                .withMessageContaining("limit");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> FlowProbe.test(silent, probe -> probe.skipItems(-1)))
                .withMessageContaining("count");
    }

    private static void insideAndOutside(Action<RuntimeException> check) {
        runTest(check);
        check.run();
    }

    private static AbstractThrowableAssert<?, ? extends Throwable> failureOf(
            Flow<Integer> flow, ThrowingConsumer<FlowProbe<Integer>, RuntimeException> block) {
        return assertThatThrownBy(() -> FlowProbe.test(flow, block)).isInstanceOf(AssertionError.class);
    }
}
