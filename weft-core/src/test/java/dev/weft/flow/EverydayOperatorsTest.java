package dev.weft.flow;

import static dev.weft.Coroutines.currentJob;
import static dev.weft.Coroutines.delay;
import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.runBlocking;
import static dev.weft.Coroutines.withTimeoutOrNull;
import static dev.weft.test.TestCoroutines.exploreSchedules;
import static dev.weft.test.TestCoroutines.runCurrent;
import static dev.weft.test.TestCoroutines.runTest;
import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weft.CancelledError;
import dev.weft.Start;
import dev.weft.channel.Channel;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Throttles, side flows, windows, resources and wide combinations. */
@Timeout(30)
class EverydayOperatorsTest extends ColdFlowFixture {
    @Test
    void throttleFirstDropsTheRestOfAWindowEvenWhileTheCollectorIsBusy() {
        runTest(() -> {
            assertThat(timeline(at(1, 5, 11, 20, 40).throttleFirst(ofMillis(10))))
                    .isEqualTo("1@1 11@11 40@40 end@40");
            assertThat(timeline(at(1, 5).buffer().throttleFirst(ofMillis(10)).onEach(_ -> delay(50))))
                    .isEqualTo("1@51 end@51");
        });
    }

    @Test
    void throttleLatestPassesAWindowsLastValueAtItsEndOrOnCompletion() {
        runTest(() -> {
            assertThat(timeline(at(1, 5, 8, 15, 50, 52).throttleLatest(ofMillis(10))))
                    .isEqualTo("1@1 8@11 15@21 50@50 52@52 end@52");
            assertThat(timeline(Flow.of(1, 2, 3).throttleLatest(ofMillis(10)))).isEqualTo("1@0 3@0 end@0");
            assertThat(timeline(at(1, 5).concat(failing(failure)).throttleLatest(ofMillis(10))))
                    .isEqualTo("1@1 failure@5");
            assertThat(timeline(at(1, 5, 20, 30).throttleLatest(ofMillis(10)).onEach(_ -> delay(50))))
                    .isEqualTo("1@51 30@101 end@101");
        });
    }

    @Test
    void withLatestFromEmitsOnlyForThisFlowAndEndsWithIt() {
        runTest(() -> {
            var other = at(3, 4, 12).concat(endless());
            assertThat(timeline(at(1, 5, 10, 15).withLatestFrom(other, (a, b) -> a + "+" + b)))
                    .isEqualTo("5+4@5 10+4@10 15+12@15 end@15");
            assertTrace("stopped");
            assertThat(timeline(endless().withLatestFrom(at(5).concat(failing(failure)), Integer::sum)))
                    .isEqualTo("failure@5");
            assertThat(timeline(Flow.of(1).withLatestFrom(Flow.of((Integer) null), (a, b) -> a + "+" + b)))
                    .isEqualTo("1+null@0 end@0");
        });
    }

    @Test
    void whatASideFlowHasAtHandCountsFromTheFirstValue() {
        exploreSchedules(20, () -> {
            assertThat(Flow.of(1, 2)
                            .withLatestFrom(MutableStateFlow.of(10), Integer::sum)
                            .toList())
                    .containsExactly(11, 12);
            assertThat(Flow.of(1, 2).takeUntil(MutableStateFlow.of("now")).toList())
                    .isEmpty();
        });
    }

    @Test
    void aSideFlowThatBlocksOrNeverWaitsDoesNotStarveTheUpstream() {
        Flow<Integer> blocking = Flow.flow(_ -> new CountDownLatch(1).await());
        assertThat(Flow.of(1, 2).takeUntil(blocking).toList()).containsExactly(1, 2);
        assertThat(runBlocking(() -> Flow.of(1, 2)
                        .withLatestFrom(Flow.range(0, Integer.MAX_VALUE), (a, _) -> a)
                        .toList()))
                .containsExactly(1, 2);
    }

    @Test
    void takeUntilStopsBothFlowsAndLetsTheCollectorFinishItsValue() {
        runTest(() -> {
            var flow = endless(1, 2)
                    .takeUntil(at(5).concat(endless()).onCompletion((_, _) -> log(after(2, "signal stopped"))));
            assertThat(timeline(flow.onEach(_ -> delay(10)))).isEqualTo("1@10 end@10");
            assertTrace("stopped", "signal stopped");
            assertThat(timeline(at(1, 9).takeUntil(Flow.empty()))).isEqualTo("1@1 9@9 end@9");
            assertThat(timeline(at(1, 9).takeUntil(at(5).filter(_ -> false).concat(failing(failure)))))
                    .isEqualTo("1@1 failure@5");
        });
    }

    @Test
    void takeUntilStopsWhatItsSignalHasLaunched() {
        runTest(() -> {
            Flow<Integer> signal = at(5).onStart(_ -> launch(() -> delay(1_000)));
            assertThat(timeline(endless(1).takeUntil(signal))).isEqualTo("1@0 end@5");
        });
    }

    @Test
    void collectorThatIsCancelledWhileAResourceClosesDoesNotComplete() {
        runTest(() -> {
            Flow<Integer> flow = Flow.using(() -> "r", _ -> Flow.of(1), _ -> log(after(10, "closed")));
            var collector = launch(() -> log(flow.count()));
            delay(5);
            collector.cancelAndJoin();
            assertTrace("closed");
        });
    }

    @Test
    void takeUntilTakesNothingFromAChannelThatItDoesNotDeliver() {
        runTest(() -> {
            Channel<Integer> channel = Channel.unlimited();
            List.of(1, 2, 3, 4).forEach(channel::send);
            channel.close();
            assertThat(Flow.receiveAsFlow(channel)
                            .takeUntil(at(15))
                            .onEach(_ -> delay(10))
                            .toList())
                    .containsExactly(1, 2);
            assertThat(channel.toList()).containsExactly(3, 4);
        });
    }

    @Test
    void aSourceOrMappingThatCancelsItselfDoesNotPassForComplete() {
        runTest(() -> {
            Flow<Integer> quitting = Flow.flow(_ -> currentJob().cancel());
            for (Flow<?> flow : List.<Flow<?>>of(
                    quitting.takeUntil(endless()),
                    endless().takeUntil(quitting),
                    endless().withLatestFrom(quitting, Integer::sum),
                    endless(1, 2).mapConcurrentBy(2, _ -> 0, _ -> quitting.count()),
                    endless(1, 2).mapConcurrentUnordered(1, _ -> {
                        throw new CancelledError("its own");
                    }))) {
                assertThatThrownBy(flow::collect).isInstanceOf(CancellationException.class);
            }
        });
    }

    @Test
    void onlyFullWindowsGoOut() {
        assertThat(Flow.range(0, 4).windowed(3).toList()).hasToString("[[0, 1, 2], [1, 2, 3]]");
        assertThat(Flow.range(0, 7).windowed(2, 3).toList()).hasToString("[[0, 1], [3, 4]]");
        assertThat(Flow.of(1, null).windowed(2, 2).toList()).hasToString("[[1, null]]");
        assertThat(Flow.of(1).windowed(Integer.MAX_VALUE).toList()).isEmpty();
    }

    @Test
    void aComparisonSeesTheLastValueThatWasPassedOn() {
        assertThat(Flow.of(10, 11, 12, 13, 5)
                        .distinctUntilChangedWith((last, next) -> next - last < 2)
                        .toList())
                .containsExactly(10, 12);
    }

    @Test
    void upToFiveFlowsAndStatesCombineInOrder() {
        var a = MutableStateFlow.of("a");
        var b = MutableStateFlow.of(1);
        var c = MutableStateFlow.of('c');
        var d = MutableStateFlow.of(true);
        var e = MutableStateFlow.of(5L);
        assertThat(a.combine(b, c, d, (p, q, r, s) -> p + q + r + s).first()).isEqualTo("a1ctrue");
        assertThat(a.combine(b, c, d, e, (p, q, r, s, t) -> p + q + r + s + t).first())
                .isEqualTo("a1ctrue5");
        assertThat(a.combineState(b, c, (p, q, r) -> p + q + r).value()).isEqualTo("a1c");
        assertThat(a.combineState(b, c, d, (p, q, r, s) -> p + q + r + s).value())
                .isEqualTo("a1ctrue");
        StateFlow<String> all = a.combineState(b, c, d, e, (p, q, r, s, t) -> p + q + r + s + t);
        runTest(() -> {
            launch(Start.UNDISPATCHED, () -> all.take(3).collect(this::log));
            e.setValue(6L);
            runCurrent();
            a.setValue("z");
        });
        assertTrace("a1ctrue5", "a1ctrue6", "z1ctrue6");
    }

    @Test
    void combineTransformEmitsAnyNumberForEachCombination() {
        runTest(() -> {
            assertThat(timeline(at(1, 5).combineTransform(at(2), (a, b, out) -> out.emitAll(Flow.of(a, b)))))
                    .isEqualTo("1@2 2@2 5@5 2@5 end@5");
            assertThat(timeline(
                            Flow.combineTransform(List.of(at(1), at(2)), (all, out) -> out.emitAll(Flow.from(all)))))
                    .isEqualTo("1@2 2@2 end@2");
        });
    }

    @Test
    void aResourceIsClosedAfterItsFlowAndNoFailureIsLost() {
        runTest(() -> {
            assertThat(Flow.<AutoCloseable, Integer>using(() -> () -> log("closed"), _ -> endless(1))
                            .first())
                    .isEqualTo(1);
            assertTrace("stopped", "closed");
            assertThatThrownBy(Flow.using(() -> "r", _ -> endless(1), _ -> raise(cleanupFailure))::first)
                    .isSameAs(cleanupFailure);
            assertThatThrownBy(Flow.using(() -> "r", _ -> at(1), _ -> raise(checked))::collect)
                    .cause()
                    .isSameAs(checked);
            assertThatThrownBy(() -> withTimeoutOrNull(
                            ofMillis(5), Flow.using(() -> "r", _ -> endless(), _ -> raise(cleanupFailure))::count))
                    .isSameAs(cleanupFailure);
            assertThatThrownBy(Flow.using(() -> "r", _ -> failing(failure), _ -> raise(failure))::collect)
                    .isSameAs(failure);
            assertThatThrownBy(
                            Flow.<String, Integer>using(() -> "r", _ -> raise(failure), _ -> raise(cleanupFailure))
                                    ::collect)
                    .isSameAs(failure);
            assertThat(failure.getSuppressed()).containsExactly(cleanupFailure);
        });
    }

    @Test
    void aSizeOrTimeThatIsNotPositiveIsRefusedByName() {
        Flow<Integer> flow = Flow.empty();
        assertThatThrownBy(() -> flow.throttleFirst(Duration.ZERO)).hasMessageStartingWith("window");
        assertThatThrownBy(() -> flow.throttleLatest(ofMillis(-1))).hasMessageStartingWith("window");
        assertThatThrownBy(() -> flow.windowed(0)).hasMessageStartingWith("size");
        assertThatThrownBy(() -> flow.windowed(1, 0)).hasMessageStartingWith("step");
        assertThatThrownBy(() -> flow.mapConcurrentBy(0, n -> n, n -> n)).hasMessageStartingWith("concurrency");
        assertThatThrownBy(() -> flow.mapConcurrentUnordered(0, n -> n)).hasMessageStartingWith("concurrency");
    }
}
