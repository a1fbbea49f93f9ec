package dev.weft;

import static dev.weft.Coroutines.*;
import static dev.weft.test.TestCoroutines.runTest;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ProductionDiagnosticsTest {
    private static final boolean TUNED = Boolean.getBoolean("weft.test.tuned");

    /** The methods of this class in the trace, with a bar for each change of stack. */
    private static List<String> path(Throwable failure) {
        return Stream.of(failure.getStackTrace())
                .map(frame -> frame.getClassName().equals("dev.weft.AWAITED_BY") ? "|" : frame.getMethodName())
                .filter(List.of("|", "fail", "first", "second")::contains)
                .toList();
    }

    private static String fail() {
        throw new IllegalStateException("broken");
    }

    private static String first(Deferred<String> deferred) {
        return deferred.await();
    }

    private static String second(Deferred<String> deferred) {
        return deferred.await();
    }

    @Test
    void aFailureShowsEachAwaitThatItPassed() {
        try (var scope = CoroutineScope.supervised()) {
            Deferred<String> inner = scope.async(ProductionDiagnosticsTest::fail);
            Throwable failure = catchThrowable(() -> second(scope.async(() -> first(inner))));
            assertThat(path(failure)).containsExactly("fail", "|", "first", "|", "second");
            assertThat(failure).hasNoSuppressedExceptions();
        }
    }

    @Test
    void anAwaitThatTheFailureCancelsShowsToo() {
        Throwable failure = catchThrowable(() -> coroutineScope(() -> first(async(ProductionDiagnosticsTest::fail))));
        assertThat(path(failure)).containsExactly("fail", "|", "first");
    }

    @Test
    void aScopeAddsItsCallerOnlyToAChildsFailure() {
        assertThat(path(catchThrowable(() -> coroutineScope(() -> launch(ProductionDiagnosticsTest::fail)))))
                .containsExactly("fail", "|");
        assertThat(path(catchThrowable(() -> coroutineScope(() -> coroutineScope(ProductionDiagnosticsTest::fail)))))
                .containsExactly("fail");
    }

    @Test
    void aFailureThatIsAwaitedOrThrownAgainShowsTheLatestCallerAlone() {
        var shared = new IOException("shared");
        try (var scope = CoroutineScope.supervised()) {
            for (int i = 0; i < 3; i++) {
                Deferred<String> failed = scope.async(() -> {
                    throw shared;
                });
                assertThatThrownBy(() -> first(failed)).cause().isSameAs(shared);
                assertThatThrownBy(() -> second(failed)).cause().isSameAs(shared);
                assertThat(path(shared)).containsExactly("|", "second");
            }
        }
    }

    @Test
    void aFailureFromOutsideShowsItsAwaiter() {
        var byHand = CompletableDeferred.<String>create();
        byHand.completeExceptionally(catchThrowable(ProductionDiagnosticsTest::fail));
        assertThat(path(catchThrowable(() -> first(byHand)))).containsExactly("fail", "|", "first");
        assertThat(path(catchThrowable(() -> await(CompletableFuture.supplyAsync(ProductionDiagnosticsTest::fail)))))
                .containsExactly("fail", "|");
    }

    @Test
    void aTimeoutNamesWhatStillRan() {
        runTest(() -> assertThatThrownBy(() -> withTimeout(Duration.ofSeconds(1), () -> {
                    launch(new CoroutineName("done"), () -> delay(1));
                    launch(Start.LAZY, () -> {});
                    launch(new CoroutineName("prices"), () -> {
                        launch(new CoroutineName("stock"), () -> awaitCancellation());
                        launch(new CoroutineName("stock"), () -> awaitCancellation());
                        awaitCancellation();
                    });
                    launch(() -> awaitCancellation());
                    withContext(new CoroutineName("render"), () -> awaitCancellation());
                }))
                .isInstanceOf(TimedOutException.class)
                .hasMessageEndingWith("; still running: prices, render, stock (2) and 1 more"));
    }

    @Test
    void aWorkerHasItsCoroutinesNameAndTheCallersThreadKeepsItsOwn() {
        String own = Thread.currentThread().getName();
        List<String> names = withContext(new CoroutineName("outer"), () -> {
            assertThat(threadName()).isEqualTo(own);
            return async(() -> List.of(
                            threadName(),
                            withContext(new CoroutineName("inner"), ProductionDiagnosticsTest::threadName),
                            threadName()))
                    .await();
        });
        assertThat(names).containsExactly("outer", "inner", "outer");
        assertThat(coroutineScope(
                        () -> async(ProductionDiagnosticsTest::threadName).await()))
                .isEqualTo("weft");
    }

    private static String threadName() {
        return Thread.currentThread().getName();
    }

    @Test
    void theTunedSchedulerCountsItsCarriers() {
        assertThat(SchedulerStats.current().isPresent()).isEqualTo(TUNED);
        SchedulerStats.current().ifPresent(stats -> {
            assertThat(stats.carriers()).isPositive();
            assertThat(stats.idleCarriers()).isBetween(0, stats.carriers());
            assertThat(stats)
                    .hasToString(stats.carriers() + " carriers, " + stats.idleCarriers() + " idle, " + stats.queued()
                            + " queued");
        });
    }

    /** In a JVM of its own, because a JVM that has used the recorder stays changed. */
    @Test
    void aFlightRecordingHasTheEventsAndTheNames() throws Exception {
        assertThat(ChildJvm.run(List.of("-Dweft.carriers=1"), RecordedProgram.class))
                .containsExactly(
                        "timeout of PT0.001S on first",
                        "timeout of PT0.001S on second",
                        "timeout of PT0.001S on weft",
                        "java.lang.IllegalStateException in doomed: broken",
                        "carrier added: " + TUNED);
    }

    @Test
    void aRuntimeWithoutTheRecorderWorks() throws Exception {
        assertThat(ChildJvm.run(List.of("--limit-modules", "java.base"), RecordedProgram.Work.class))
                .isEmpty();
    }
}
