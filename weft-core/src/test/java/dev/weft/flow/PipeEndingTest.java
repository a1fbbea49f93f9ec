package dev.weft.flow;

import static dev.weft.Coroutines.awaitCancellation;
import static dev.weft.Coroutines.delay;
import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.nonCancellable;
import static dev.weft.Coroutines.withTimeout;
import static dev.weft.test.TestCoroutines.backgroundScope;
import static dev.weft.test.TestCoroutines.runTest;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.weft.CancelledError;
import dev.weft.CoroutineExceptionHandler;
import dev.weft.Coroutines;
import dev.weft.Job;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** How concurrent operators end when both of their sides have something to say. */
@Timeout(30)
class PipeEndingTest extends ColdFlowFixture {
    private Flow<Integer> failingWhenStopped(RuntimeException thrown) {
        return endless(1).onCompletion((_, _) -> raise(thrown));
    }

    @ParameterizedTest
    @MethodSource("concurrent")
    void theCauseThatAChannelFlowClosesWithArrives(UnaryOperator<Flow<Integer>> operator) {
        runTest(() -> {
            var flow = operator.apply(Flow.callbackFlow(out -> out.close(failure)));
            assertThat(catchThrowable(flow::collect)).isSameAs(failure);
        });
    }

    @Test
    void aSendAfterTheClosingFailsTheFlowWithTheCauseAlone() {
        runTest(() -> {
            var flow = Flow.<Integer>channelFlow(out -> {
                out.close(failure);
                out.send(1);
            });
            assertThat(catchThrowable(flow::collect)).isSameAs(failure).hasNoSuppressedExceptions();
        });
    }

    @ParameterizedTest
    @MethodSource("concurrent")
    void oneFailureOnBothSidesComesOutAsItIs(UnaryOperator<Flow<Integer>> operator) {
        runTest(() -> {
            var flow = operator.apply(failingWhenStopped(failure));
            assertThat(catchThrowable(() -> flow.collect(_ -> raise(failure)))).isSameAs(failure);
        });
    }

    @Test
    void aProducersFailureThatWrapsTheCollectorsFormsNoLoop() {
        runTest(() -> {
            var flow = failingWhenStopped(new IllegalStateException("wrapper", failure))
                    .buffer();
            assertThat(catchThrowable(() -> flow.collect(_ -> raise(failure)))).isSameAs(failure);
            assertThat(failure.getSuppressed())
                    .singleElement()
                    .satisfies(kept ->
                            assertThat(kept).hasMessageContaining("wrapper").hasNoCause());
        });
    }

    @Test
    void aProducersFailureThatCannotBeSuppressedIsReported() {
        var bare = new RuntimeException("bare", null, false, false) {};
        var handler = CoroutineExceptionHandler.of((_, reported) -> log(reported.getMessage()));
        runTest(() -> Coroutines.withContext(handler, () -> {
            var flow = failingWhenStopped(cleanupFailure).buffer();
            assertThat(catchThrowable(() -> flow.collect(_ -> raise(bare)))).isSameAs(bare);
        }));
        assertTrace("stopped", "cleanup");
    }

    @Test
    void aFailureThatIsReplacedAndCannotBeSuppressedIsReported() {
        var bare = new RuntimeException("bare", null, false, false) {};
        var handler = CoroutineExceptionHandler.of((_, reported) -> log(reported.getMessage()));
        runTest(() -> Coroutines.withContext(handler, () -> {
            var flow = Flow.flow(_ -> raise(cleanupFailure)).onCompletion((_, _) -> raise(bare));
            assertThat(catchThrowable(flow::toList)).isSameAs(bare);
        }));
        assertTrace("cleanup");
    }

    @Test
    void aCallbackThatWaitsToSendIsLetGoWhenTheCollectorLeaves() {
        runTest(() -> {
            var flow = Flow.<Integer>callbackFlow(out -> {
                        backgroundScope().launch(() -> {
                            out.send(1);
                            log(catchThrowable(() -> out.send(2)) != null ? "refused" : "sent");
                        });
                        out.awaitClose(() -> log("removed"));
                    })
                    .buffer(0);
            var collector = launch(() -> flow.collect(_ -> nonCancellable(() -> delay(10))));
            delay(5);
            collector.cancelAndJoin();
            delay(1);
            assertTrace("removed", "refused");
        });
    }

    @Test
    void mapConcurrentFailsWithItsUpstreamThoughThatHasLaunchedAHelper() {
        runTest(() -> {
            var upstream = Flow.<Integer>flow(out -> {
                launch(() -> awaitCancellation());
                out.emit(1);
                throw failure;
            });
            var flow = upstream.mapConcurrent(2, value -> after(10, value));
            assertThat(withTimeout(ofSeconds(1), () -> timeline(flow))).isEqualTo("1@10 failure@10");
        });
    }

    /** Gives up emitting after 10 ms, and emits 9 instead. */
    private static Flow<Integer> impatient(Integer... values) {
        return Flow.<Integer>flow(out -> withTimeout(ofMillis(10), () -> out.emitAll(Flow.of(values))))
                .catchError((_, out) -> out.emit(9));
    }

    @Test
    void zipGoesOnAfterTheLeftFlowTimedOutInAPair() {
        runTest(() -> {
            var flow = impatient(1).zip(at(20, 30), (left, right) -> left + "+" + right);
            assertThat(timeline(flow)).isEqualTo("9+20@20 end@20");
        });
    }

    @Test
    void zipDoesNotTakeARightFlowThatWasCancelledForOneThatCompleted() {
        runTest(() -> {
            var right = Flow.<Integer>flow(_ -> {
                throw new CancelledError("stopped early");
            });
            assertThat(catchThrowable(at(10).zip(right, Integer::sum)::collect))
                    .isInstanceOf(CancellationException.class);
        });
    }

    @Test
    void transformLatestStillWaitsForCleanupAfterItsUpstreamTimedOut() {
        runTest(() -> {
            var flow = impatient(1, 2).<Integer>transformLatest((value, out) -> {
                try {
                    out.emit(value);
                    delay(5);
                } finally {
                    nonCancellable(() -> delay(20));
                }
            });
            assertThat(timeline(flow)).isEqualTo("1@0 9@20 end@45");
        });
    }

    @Test
    void mapConcurrentKeepsAPermitThatCameJustBeforeItsUpstreamWasCutShort() {
        runTest(() -> {
            var attempt = new AtomicReference<Job>();
            var cutShort = Flow.<Integer>flow(out -> {
                try {
                    Coroutines.coroutineScope(() -> {
                        attempt.set(Coroutines.currentJob());
                        out.emitAll(Flow.of(1, 2));
                    });
                } catch (CancellationException expected) {
                    log("cut short");
                }
            });
            var mapped = cutShort.concat(Flow.of(3)).mapConcurrent(1, value -> value);
            var cancelling = mapped.onEach(_ -> attempt.get().cancel());
            assertThat(withTimeout(ofSeconds(1), () -> cancelling.toList())).containsExactly(1, 2, 3);
            assertTrace("cut short");
        });
    }
}
