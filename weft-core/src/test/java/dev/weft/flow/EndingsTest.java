package dev.weft.flow;

import static dev.weft.Coroutines.awaitCancellation;
import static dev.weft.Coroutines.currentJob;
import static dev.weft.Coroutines.currentScope;
import static dev.weft.Coroutines.delay;
import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.nonCancellable;
import static dev.weft.Coroutines.onCancel;
import static dev.weft.Coroutines.runBlocking;
import static dev.weft.Coroutines.uninterrupted;
import static dev.weft.Coroutines.withTimeout;
import static dev.weft.Coroutines.withTimeoutOrNull;
import static dev.weft.test.TestCoroutines.runTest;
import static java.time.Duration.ofHours;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.weft.Action;
import dev.weft.CancelledError;
import dev.weft.Job;
import dev.weft.Start;
import dev.weft.Task;
import dev.weft.TimedOutException;
import dev.weft.channel.Channel;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Early stops and cancellations: neither is taken for the other, nothing starts after them, and nothing is lost. */
class EndingsTest extends ColdFlowFixture {
    private final Flow<Integer> silent = Flow.flow(_ -> {
        log("silent started");
        awaitCancellation();
    });

    /** Emits the values, and takes 10 ms over its cleanup. */
    private static Flow<Integer> slowToEnd(Integer... values) {
        return Flow.flow(out -> {
            try {
                out.emitAll(Flow.of(values));
            } finally {
                nonCancellable(() -> delay(10));
            }
        });
    }

    private void launchHeartbeat() {
        launch(Start.UNDISPATCHED, () -> {
            try {
                awaitCancellation();
            } finally {
                log("heartbeat stopped@" + now());
            }
        });
    }

    /** Runs the action in a coroutine that is cancelled after 5 ms, and logs how the action ended. */
    private void cancelAt5(Task<?, ?> action) {
        Job job = launch(() -> {
            try {
                log("got " + action.call());
            } catch (CancelledError cancellation) {
                log("cancelled@" + now());
                throw cancellation;
            }
        });
        delay(5);
        job.cancelAndJoin();
    }

    @Test
    void zipThatIsCancelledWhileItsRightFlowCleansUpDoesNotComplete() {
        runTest(() ->
                cancelAt5(() -> Flow.of(1).zip(slowToEnd(1, 2), Integer::sum).toList()));
        assertTrace("cancelled@10");
    }

    @ParameterizedTest
    @MethodSource("lossless")
    void whatAClosedCallbackFlowLeftRunningIsCancelled(UnaryOperator<Flow<Integer>> operator) {
        runTest(() -> {
            var flow = Flow.<Integer>callbackFlow(out -> {
                launchHeartbeat();
                out.send(1);
                out.close();
                out.awaitClose(() -> log("removed"));
            });
            assertThat(operator.apply(flow).toList()).containsExactly(1);
            assertTrace("removed", "heartbeat stopped@0");
        });
    }

    @Test
    void aClosedChannelFlowWaitsForItsBodyAndForChildrenThatAreSending() {
        runTest(() -> {
            var flow = Flow.<Integer>channelFlow(out -> {
                launchHeartbeat();
                launch(Start.UNDISPATCHED, () -> out.send(1));
                launch(Start.UNDISPATCHED, () -> out.send(2));
                out.close();
                delay(5);
            });
            assertThat(timeline(flow.buffer(0).onEach(_ -> delay(10)))).isEqualTo("1@10 2@20 end@20");
            assertThat(timeline(flow.buffer(0))).isEqualTo("1@0 2@0 end@5");
            assertThat(flow.produceIn(currentScope())).containsExactly(1, 2);
        });
        assertTrace("heartbeat stopped@20", "heartbeat stopped@25", "heartbeat stopped@30");
    }

    @Test
    void aFailedCleanupOfWhatWasLeftRunningComesOut() {
        runTest(() -> {
            var flow = Flow.<Integer>channelFlow(out -> {
                launch(
                        Start.UNDISPATCHED,
                        () -> silent.onCompletion((_, _) -> raise(cleanupFailure))
                                .collect());
                out.close();
            });
            assertThat(catchThrowable(flow::collect)).isSameAs(cleanupFailure);
        });
    }

    @Test
    void onCompletionStartsNoFlowAfterAStopOrAFailure() {
        runTest(() -> {
            assertThat(Flow.of(1).onCompletion((_, out) -> out.emitAll(silent)).first())
                    .isEqualTo(1);
            assertThat(catchThrowable(failing(failure).onCompletion((_, out) -> out.emitAll(silent))::collect))
                    .isSameAs(failure);
            assertTrace();
        });
    }

    @Test
    void nothingStartsAfterAStopThatWasSwallowed() {
        runTest(() -> {
            var swallowing = Flow.<Integer>flow(out -> log(catchThrowable(() -> out.emit(1)) != null));
            var timingOut = Flow.<Integer>flow(out -> withTimeoutOrNull(ofMillis(5), () -> {
                out.emitAll(slowToEnd(1));
                return true;
            }));
            assertThat(swallowing.concat(silent).first()).isEqualTo(1);
            assertThat(timingOut.concat(silent).first()).isEqualTo(1);
            assertTrace("true");
        });
    }

    @Test
    void aTimeoutDuringTheCleanupAfterAStopIsNotRetried() {
        runTest(() -> {
            var flow = Flow.<Integer>flow(out -> {
                log("attempt");
                withTimeout(ofMillis(5), () -> out.emitAll(slowToEnd(1)));
            });
            assertThat(catchThrowable(flow.retry(3)::first)).isInstanceOf(TimedOutException.class);
            assertTrace("attempt");
        });
    }

    @ParameterizedTest
    @MethodSource("concurrent")
    void everyCleanupRunsOnceIfTheCollectorIsCancelledBeforeTheProducersFirstTurn(
            UnaryOperator<Flow<Integer>> operator) {
        runTest(() -> {
            Channel<Integer> channel = Channel.rendezvous();
            var source = Flow.consumeAsFlow(channel)
                    .onCompletion((cause, _) -> log(cause.getClass().getSimpleName()))
                    .scan(0, Integer::sum)
                    .onStart(_ -> {})
                    .concat(silent)
                    .buffer()
                    .map(value -> value);
            var begun = new AtomicBoolean();
            Flow<Integer> flow = operator.apply(source.onStart(_ -> begun.set(true)));
            launch(Start.UNDISPATCHED, () -> flow.collect()).cancelAndJoin();
            // An inner flow, or one that a body collects by hand, is a new collection, and must not begin.
            assertThat(begun.get()).isEqualTo(!NEW_COLLECTION.contains(name));
            assertThat(channel.isClosedForSend()).isEqualTo(begun.get());
            assertThat(trace).isEqualTo(begun.get() ? List.of("CancelledError") : List.of());
        });
    }

    private static final Set<String> NEW_COLLECTION = Set.of("channelFlow", "flatMapMerge", "flatMapLatest");
    private String name;

    @org.junit.jupiter.api.BeforeEach
    void noteOperator(org.junit.jupiter.api.TestInfo test) {
        name = test.getDisplayName().replaceFirst("^\\[\\d+] (operator = )?", "");
    }

    @Test
    void produceInCleansUpIfItsChannelIsCancelledAtOnce() {
        runTest(() -> endless().produceIn(currentScope()).cancel());
        assertTrace("stopped");
    }

    @Test
    void aBlockingUpstreamThatBeginsCancelledIsInterrupted() {
        var flow = Flow.<Integer>flow(_ -> new CountDownLatch(1).await())
                .onCompletion((cause, _) -> log(cause.getClass().getSimpleName()));
        runBlocking(
                () -> launch(Start.UNDISPATCHED, () -> flow.buffer().collect()).cancelAndJoin());
        assertTrace("InterruptedException");
    }

    @Test
    void aCallerThatIsCancelledDuringTheCleanupGetsNoResult() {
        runTest(() -> {
            cancelAt5(slowToEnd(1, 2)::first);
            cancelAt5(() -> slowToEnd(1, 2).buffer(0).first());
            cancelAt5(() -> slowToEnd(1, 2).take(1).concat(silent).toList());
            cancelAt5(() -> slowToEnd().onEmpty(_ -> log("empty")).toList());
            cancelAt5(slowToEnd()::first);
            assertTrace("cancelled@10", "cancelled@20", "cancelled@30", "cancelled@40", "cancelled@50");
        });
    }

    @Test
    void aCollectorStaysCancellableWhenTheFlowEmitsInNonCancellable() {
        runTest(() -> {
            var flow = Flow.<Integer>flow(out -> nonCancellable(() -> out.emitAll(Flow.of(1, 2))));
            assertThat(flow.toList()).containsExactly(1, 2);
            assertThat(flow.first()).isEqualTo(1);
            assertThat(catchThrowable(() -> withTimeout(ofSeconds(1), () -> flow.collect(_ -> delay(ofHours(1))))))
                    .isInstanceOf(TimedOutException.class);
            assertThat(now()).isEqualTo(1000);
            assertThat(withTimeoutOrNull(
                            ofSeconds(1),
                            () -> flow.onEach(_ -> launchHeartbeat()).toList()))
                    .isNull();
            assertTrace("heartbeat stopped@2000", "heartbeat stopped@2000");
        });
    }

    @Test
    void aShieldedLoopEndsAtItsFirstEmitAfterTheCancellation() {
        runTest(() -> {
            var flow = Flow.<Integer>flow(out -> nonCancellable(() -> out.emitAll(at(3, 8, 20))));
            cancelAt5(() -> flow.onEach(this::log).toList());
            assertTrace("3", "cancelled@8");
        });
    }

    @Test
    void aBlockedCollectorIsInterruptedWhateverTheFlowEmitsIn() {
        List<Flow<Integer>> flows = List.of(
                Flow.flow(out -> nonCancellable(() -> out.emit(1))),
                Flow.flow(out -> uninterrupted(() -> out.emit(1))),
                Flow.flow(out -> onCancel(() -> {}, () -> out.emit(1))));
        for (Flow<Integer> flow : flows) {
            assertThat(catchThrowable(() ->
                            withTimeout(ofMillis(20), () -> flow.collect(_ -> new CountDownLatch(1).await()))))
                    .isInstanceOf(TimedOutException.class);
            assertThat(Thread.interrupted()).isFalse();
        }
    }

    @Test
    void theCollectorsFailureOutranksACancellationThatTheUpstreamAnswersWith() {
        runTest(() -> {
            var flow = Flow.<Integer>flow(out -> {
                log(catchThrowable(() -> out.emit(1)).getMessage());
                var own = new CancelledError("its own");
                own.addSuppressed(cleanupFailure);
                throw own;
            });
            for (var chain : List.of(flow, flow.retry(), flow.catchError((_, _) -> {}))) {
                assertThat(catchThrowable(() -> chain.collect(_ -> raise(failure))))
                        .isSameAs(failure);
            }
            assertThat(failure.getSuppressed()).containsExactly(cleanupFailure);
            assertTrace("failure", "failure", "failure");
        });
    }

    @Test
    void aCleanupFailureOnAStopSurvivesALaterOne() {
        runTest(() -> {
            var flow = Flow.<Integer>flow(out -> {
                try (AutoCloseable _ = () -> raise(cleanupFailure)) {
                    out.emit(1);
                }
            });
            assertThat(catchThrowable(flow.onCompletion((_, _) -> raise(failure))::first))
                    .isSameAs(failure);
            assertThat(failure.getSuppressed()).containsExactly(cleanupFailure);
        });
    }

    @Test
    void combineDoesNotTakeACancelledSourceForOneThatCompleted() {
        runTest(() -> {
            var quitting = Flow.<Integer>flow(out -> {
                out.emit(1);
                delay(5);
                currentJob().cancel();
            });
            var combined = quitting.combine(endless(2), Integer::sum).onEach(this::log);
            assertThat(catchThrowable(combined::collect)).isInstanceOf(CancellationException.class);
            assertThat(catchThrowable(Flow.combine(List.of(quitting), List::size)::collect))
                    .isInstanceOf(CancellationException.class);
            assertTrace("3", "stopped");
        });
    }

    @Test
    void invokeOnCloseSeesWhatEndedAChannelFlow() {
        runTest(() -> {
            Function<Action<?>, Flow<Integer>> closing = body -> Flow.channelFlow(out -> {
                out.invokeOnClose(
                        cause -> log(cause == null ? "none" : cause.getClass().getSimpleName()));
                body.run();
            });
            closing.apply(() -> {}).collect();
            assertThat(catchThrowable(closing.apply(() -> raise(checked))::collect))
                    .cause()
                    .isSameAs(checked)
                    .hasNoSuppressedExceptions();
            assertThat(catchThrowable(closing.apply(() -> launch(() -> raise(failure)))::collect))
                    .isSameAs(failure);
            withTimeoutOrNull(ofMillis(5), closing.apply(() -> delay(10))::toList);
            assertTrace("none", "IOException", "IllegalStateException", "CancellationException");
        });
    }

    @Test
    void concatNestsToAnyDepthOnEitherSide() {
        Flow<Integer> appended = Flow.empty();
        Flow<Integer> prepended = Flow.empty();
        for (int i = 0; i < 50_000; i++) {
            appended = appended.concat(Flow.of(i));
            prepended = Flow.of(49_999 - i).concat(prepended);
        }
        assertThat(appended.toList()).isEqualTo(Flow.range(0, 50_000).toList()).isEqualTo(prepended.toList());
    }
}
