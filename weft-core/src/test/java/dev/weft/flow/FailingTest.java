package dev.weft.flow;

import static dev.weft.Coroutines.currentScope;
import static dev.weft.Coroutines.withTimeoutOrNull;
import static dev.weft.test.TestCoroutines.runCurrent;
import static dev.weft.test.TestCoroutines.runTest;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weft.CancelledError;
import dev.weft.Job;
import java.io.IOException;
import java.util.ArrayList;
import java.util.concurrent.CompletionException;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class FailingTest extends ColdFlowFixture {
    @Test
    void catchErrorSeesTheOriginalAndMayEmit() {
        runTest(() -> {
            var flow = Flow.of(1).concat(failing(checked)).catchError((thrown, out) -> {
                assertThat(thrown).isSameAs(checked);
                out.emit(2);
            });
            assertThat(flow.toList()).containsExactly(1, 2);
        });
    }

    @Test
    void rethrownCheckedFailureIsWrappedOnce() {
        runTest(() -> {
            assertThatThrownBy(() -> failing(checked)
                            .catchError((thrown, _) -> {
                                throw thrown;
                            })
                            .retry(1)
                            .collect())
                    .isInstanceOf(CompletionException.class)
                    .cause()
                    .isSameAs(checked);
        });
    }

    @Test
    void failureDownstreamIsNeitherCaughtNorRetried() {
        runTest(() -> {
            var flow = endless(1).catchError((thrown, _) -> log(thrown)).retry();
            assertThatThrownBy(() -> flow.collect(_ -> raise(checked)))
                    .cause()
                    .isSameAs(checked)
                    .hasNoSuppressedExceptions();
            assertTrace("stopped");
        });
    }

    @Test
    void retryGivesUpAfterItsCountOrOnItsCondition() {
        runTest(() -> {
            var flow = at(1).concat(failing(failure));
            assertThat(timeline(flow.retry(2))).isEqualTo("1@1 1@2 1@3 failure@3");
            assertThat(timeline(flow.retry(2, IOException.class::isInstance))).isEqualTo("1@1 failure@1");
            assertThat(timeline(flow.retryWhen((_, attempt) -> after(10, attempt < 1))))
                    .isEqualTo("1@1 1@12 failure@22");
        });
    }

    @Test
    void backoffDoublesUpToItsLimit() {
        runTest(() -> {
            assertThat(timeline(at(0).concat(failing(failure)).retryBackoff(3, ofMillis(10), ofMillis(30), 0)))
                    .isEqualTo("0@0 0@10 0@30 0@60 failure@60");
        });
    }

    @Test
    void jitterShortensEachPauseWithinItsShare() {
        runTest(() -> {
            var times = at(0).concat(failing(failure))
                    .retryBackoff(99, ofSeconds(1), ofSeconds(1), 0.5)
                    .map(_ -> now())
                    .take(20)
                    .toList();
            var pauses = IntStream.range(1, 20)
                    .mapToObj(i -> times.get(i) - times.get(i - 1))
                    .distinct();
            assertThat(pauses).hasSizeGreaterThan(1).allMatch(pause -> pause >= 500 && pause <= 1000);
        });
    }

    @Test
    void cancelledSourceIsNotRestarted() {
        runTest(() -> {
            Job job = endless()
                    .onStart(_ -> log("start"))
                    .retry()
                    .catchError((thrown, _) -> log(thrown))
                    .launchIn(currentScope());
            runCurrent();
            job.cancelAndJoin();
            assertTrace("start", "stopped");
        });
    }

    @Test
    void cancelledSourceThatFailsInItsCleanupIsNotRestarted() {
        runTest(() -> {
            var flow = endless().onCompletion((_, _) -> raise(cleanupFailure)).retry();
            assertThatThrownBy(() -> withTimeoutOrNull(ofMillis(5), () -> flow.count()))
                    .isSameAs(cleanupFailure);
            assertTrace("stopped");
        });
    }

    @Test
    void startEmptyAndCompletionActionsMayEmit() {
        runTest(() -> {
            Flow<Integer> nothing = Flow.empty();
            assertThat(nothing.onEmpty(out -> out.emit(2))
                            .onEmpty(out -> out.emit(9))
                            .onStart(out -> out.emit(1))
                            .onCompletion((_, out) -> out.emit(3))
                            .toList())
                    .containsExactly(1, 2, 3);
        });
    }

    @Test
    void onCompletionSeesEveryEnding() {
        runTest(() -> {
            var causes = new ArrayList<Throwable>();
            UnaryOperator<Flow<Integer>> watched = flow -> flow.onCompletion((cause, _) -> causes.add(cause));
            watched.apply(at(1)).collect();
            assertThatThrownBy(() -> watched.apply(failing(checked)).collect())
                    .cause()
                    .isSameAs(checked);
            assertThatThrownBy(() -> watched.apply(at(1)).collect(_ -> raise(failure)))
                    .isSameAs(failure);
            watched.apply(at(1, 2)).take(1).collect();
            assertThat(causes)
                    .hasSize(4)
                    .startsWith(null, checked, failure)
                    .last()
                    .isInstanceOf(CancelledError.class);
        });
    }

    @Test
    void onCompletionCannotEmitAfterAFailureNorHideIt() {
        runTest(() -> {
            assertThat(timeline(failing(failure).onCompletion((_, out) -> out.emit(1))))
                    .isEqualTo("failure@0");
            assertThatThrownBy(() -> failing(failure)
                            .onCompletion((_, _) -> raise(cleanupFailure))
                            .collect())
                    .isSameAs(cleanupFailure)
                    .hasSuppressedException(failure);
        });
    }
}
