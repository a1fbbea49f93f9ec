package dev.weft.flow;

import static dev.weft.Coroutines.coroutineScope;
import static dev.weft.Coroutines.currentJob;
import static dev.weft.Coroutines.delay;
import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.withTimeout;
import static dev.weft.Coroutines.withTimeoutOrNull;
import static dev.weft.test.TestCoroutines.runTest;
import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.weft.Job;
import dev.weft.TimedOutException;
import dev.weft.channel.Channel;
import java.lang.ref.WeakReference;
import java.util.List;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What holds for every operator that starts coroutines. */
class ConcurrentOperatorsTest extends ColdFlowFixture {
    @ParameterizedTest
    @MethodSource("concurrent")
    void nullPassesThrough(UnaryOperator<Flow<Integer>> operator) {
        runTest(() -> {
            assertThat(operator.apply(endless((Integer) null)).take(1).toList()).containsExactly((Integer) null);
        });
    }

    @ParameterizedTest
    @MethodSource("lossless")
    void failureArrivesAfterEarlierValuesAndLetsTheCollectorFinish(UnaryOperator<Flow<Integer>> operator) {
        runTest(() -> {
            var flow = operator.apply(Flow.of(1, 2).concat(failing(failure)));
            assertThat(timeline(flow.onEach(_ -> delay(10)))).isEqualTo("1@10 2@20 failure@20");
        });
    }

    @ParameterizedTest
    @MethodSource("concurrent")
    void checkedFailureIsWrappedOnceAndHandlersSeeTheOriginal(UnaryOperator<Flow<Integer>> operator) {
        runTest(() -> {
            var flow = operator.apply(failing(checked));
            assertThatThrownBy(flow::collect)
                    .isInstanceOf(CompletionException.class)
                    .cause()
                    .isSameAs(checked);
            flow.catchError((thrown, _) -> log(thrown)).collect();
            assertTrace(checked.toString());
        });
    }

    @ParameterizedTest
    @MethodSource("concurrent")
    void upstreamsOwnTimeoutIsAFailure(UnaryOperator<Flow<Integer>> operator) {
        runTest(() -> {
            Flow<Integer> source = Flow.flow(_ -> withTimeout(ofMillis(5), () -> delay(10)));
            assertThatThrownBy(operator.apply(source)::collect).isInstanceOf(TimedOutException.class);
        });
    }

    @ParameterizedTest
    @MethodSource("concurrent")
    void upstreamHasEndedWhenTheCollectionHas(UnaryOperator<Flow<Integer>> operator) {
        runTest(() -> {
            var flow = operator.apply(endless(1));
            assertThat(flow.first()).isEqualTo(1);
            assertTrace("stopped");
            assertThatThrownBy(() -> flow.collect(_ -> raise(failure))).isSameAs(failure);
            assertTrace("stopped", "stopped");
            assertThat(withTimeoutOrNull(ofMillis(50), () -> flow.retry().count()))
                    .isNull();
            assertTrace("stopped", "stopped", "stopped");
            assertThat(currentJob().children()).isEmpty();
        });
    }

    @ParameterizedTest
    @MethodSource("concurrent")
    void cleanupFailureSurvivesAnEarlyStopAndACancellation(UnaryOperator<Flow<Integer>> operator) {
        runTest(() -> {
            var flow = operator.apply(endless(1).onCompletion((_, _) -> raise(cleanupFailure)));
            assertThatThrownBy(flow::first).isSameAs(cleanupFailure);
            assertThatThrownBy(() -> withTimeoutOrNull(ofMillis(50), () -> flow.count()))
                    .isSameAs(cleanupFailure);
        });
    }

    @ParameterizedTest
    @MethodSource("concurrent")
    void whatTheCollectorLaunchesBelongsToItsOwnScope(UnaryOperator<Flow<Integer>> operator) {
        runTest(() -> {
            coroutineScope(() -> {
                operator.apply(endless(1)).take(1).collect(_ -> launch(() -> log(after(100, "child"))));
                log("collected");
            });
            assertTrace("stopped", "collected", "child");
        });
    }

    @ParameterizedTest
    @MethodSource("concurrent")
    void cancelledCollectorGetsNoMoreValues(UnaryOperator<Flow<Integer>> operator) {
        runTest(() -> {
            launch(() -> {
                        operator.apply(at(5, 10, 15).concat(endless())).collect(value -> {
                            log(after(0, value));
                            currentJob().cancel();
                        });
                        log("returned");
                    })
                    .join();
            assertTrace("5");
        });
    }

    @Test
    void busySourceNoticesCancellation() {
        runTest(() -> {
            Flow<Integer> loop = Flow.flow(out -> {
                for (int i = 0; i < 3; i++) {
                    out.emit(i);
                }
            });
            for (Flow<Integer> flow :
                    List.of(loop, Flow.of(0, 1), Flow.range(0, 3), Flow.from(() -> Stream.of(0, 1)))) {
                launch(() -> flow.collect(value -> {
                            log(value);
                            currentJob().cancel();
                        }))
                        .join();
            }
            assertTrace("0", "0", "0", "0");
        });
    }

    @ParameterizedTest
    @MethodSource("concurrent")
    void interruptStopsAPlainThreadsCollection(UnaryOperator<Flow<Integer>> operator) throws InterruptedException {
        var received = new CountDownLatch(1);
        var thrown = new AtomicReference<Throwable>();
        Thread collector = Thread.ofPlatform()
                .start(() -> thrown.set(
                        catchThrowable(() -> operator.apply(endless(1)).retry().collect(_ -> received.countDown()))));
        received.await();
        collector.interrupt();
        collector.join();
        assertThat(thrown.get()).isInstanceOf(java.util.concurrent.CancellationException.class);
        assertTrace("stopped");
    }

    /** All but combine, which needs the latest value of each source. */
    static Stream<Named<UnaryOperator<Flow<Integer>>>> forgetful() {
        return concurrent().filter(operator -> !operator.getName().equals("combine"));
    }

    @ParameterizedTest
    @MethodSource("forgetful")
    void idleCollectorDoesNotKeepTheLastValue(UnaryOperator<Flow<Integer>> operator) {
        runTest(() -> {
            var last = new AtomicReference<WeakReference<Object>>();
            Channel<Integer> source = Channel.unlimited();
            Job job = launch(() -> operator.apply(Flow.receiveAsFlow(source))
                    .collect(value -> last.set(new WeakReference<>((Object) value))));
            source.send(1_000_000); // too large for the cache of boxes
            delay(10);
            System.gc();
            assertThat(last.get().get()).isNull();
            job.cancel();
        });
    }

    /** A mapper's thread may be held up after its job has completed, with that job still on its stack. */
    @Test
    void jobOfAFinishedMappingDoesNotKeepItsResult() {
        runTest(() -> {
            var mapping = new AtomicReference<Job>();
            WeakReference<Object> result = Flow.of(1)
                    .mapConcurrent(2, _ -> {
                        mapping.set(currentJob());
                        return new Object();
                    })
                    .map(WeakReference::new)
                    .single();
            System.gc();
            assertThat(result.get()).isNull();
            assertThat(mapping.get().isCompleted()).isTrue();
        });
    }
}
