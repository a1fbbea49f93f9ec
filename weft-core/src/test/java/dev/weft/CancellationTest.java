package dev.weft;

import static dev.weft.Coroutines.async;
import static dev.weft.Coroutines.await;
import static dev.weft.Coroutines.awaitAll;
import static dev.weft.Coroutines.awaitCancellation;
import static dev.weft.Coroutines.coroutineScope;
import static dev.weft.Coroutines.currentJob;
import static dev.weft.Coroutines.delay;
import static dev.weft.Coroutines.ensureActive;
import static dev.weft.Coroutines.isActive;
import static dev.weft.Coroutines.joinAll;
import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.nonCancellable;
import static dev.weft.Coroutines.race;
import static dev.weft.Coroutines.runBlocking;
import static dev.weft.Coroutines.suspendCancellable;
import static dev.weft.Coroutines.withContext;
import static dev.weft.Coroutines.withTimeout;
import static dev.weft.Coroutines.yieldNow;
import static dev.weft.test.TestCoroutines.runTest;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.junit.jupiter.api.Named.named;

import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class CancellationTest extends TracedTest {
    @Test
    void catchingExceptionDoesNotSwallowCancellation() {
        runTest(() -> {
            var job = launch(() -> {
                while (true) {
                    try {
                        delay(10);
                        logTime("tick");
                    } catch (Exception swallowed) {
                        log("swallowed");
                    }
                }
            });
            delay(25);
            job.cancelAndJoin();
            assertThat(job.state()).isEqualTo(Job.State.CANCELLED);
            logTime("joined");
        });
        assertTrace("tick at 10 ms", "tick at 20 ms", "joined at 25 ms");
    }

    static Stream<Named<ThrowingCallable>> waitsThatNeedNotWait() {
        var done = CompletableDeferred.<Integer>create();
        done.complete(1);
        return Stream.of(
                named("delay", () -> delay(0)),
                named("negative delay", () -> delay(ofSeconds(-1))),
                named("yieldNow", () -> yieldNow()),
                named("ensureActive", () -> ensureActive()),
                named("join", done::join),
                named("await", done::await),
                named("joinAll", () -> joinAll(done)),
                named("awaitAll", () -> awaitAll(List.of(done))),
                named("stage", () -> await(CompletableFuture.completedStage(1))),
                named("suspendCancellable", () -> suspendCancellable(wait -> wait.resume(1))),
                named("withContext", () -> withContext(Dispatchers.IO, () -> 1)),
                named("race", () -> race(() -> 1)));
    }

    @ParameterizedTest
    @MethodSource("waitsThatNeedNotWait")
    void cancellationIsSticky(ThrowingCallable wait) {
        inCancelledCoroutine(() -> {
            assertThatThrownBy(wait).isInstanceOf(CancelledError.class);
            assertThatThrownBy(wait).isInstanceOf(CancelledError.class);
            log("active " + isActive());
        });
        assertTrace("active false");
    }

    static Stream<Named<ThrowingCallable>> endlessWaits() {
        return Stream.of(
                named("delay", () -> delay(Long.MAX_VALUE)),
                named("longest duration", () -> delay(ChronoUnit.FOREVER.getDuration())),
                named("awaitCancellation", () -> awaitCancellation()),
                named("join", () -> CompletableJob.create().join()),
                named("await", () -> CompletableDeferred.create().await()),
                named("awaitAll", () -> awaitAll(List.of(CompletableDeferred.create()))),
                named("stage", () -> await(new CompletableFuture<>())),
                named("suspendCancellable", () -> suspendCancellable(wait -> {})),
                named("children", () -> coroutineScope(() -> launch(() -> awaitCancellation()))),
                named("withTimeout", () -> withTimeout(NEVER, () -> awaitCancellation())));
    }

    @ParameterizedTest
    @MethodSource("endlessWaits")
    void cancellationEndsAWaitAndLeavesNoInterrupt(ThrowingCallable wait) {
        runBlocking(() -> launch(Start.UNDISPATCHED, () -> {
                    assertThatThrownBy(wait).isInstanceOf(CancelledError.class);
                    log("interrupted " + Thread.currentThread().isInterrupted());
                })
                .cancel());
        assertTrace("interrupted false");
    }

    @ParameterizedTest
    @MethodSource("endlessWaits")
    void interruptEndsAWaitOutsideACoroutineAndStaysSet(ThrowingCallable wait) throws InterruptedException {
        var thread = Thread.ofPlatform().daemon().start(() -> {
            log(catchThrowable(wait).getClass().getSimpleName());
            log("active " + isActive() + ", interrupted " + Thread.interrupted());
        });
        thread.interrupt();
        thread.join();
        assertTrace("CancellationException", "active false, interrupted true");
    }

    @Test
    void resultIsDroppedIfTheWaiterIsCancelledBeforeItRuns() {
        runTest(() -> {
            var value = CompletableDeferred.<String>create();
            var waiter = launch(Start.UNDISPATCHED, () -> log(value.await()));
            value.complete("stale");
            waiter.cancel();
        });
        assertTrace();
    }

    @Test
    void withContextDropsItsResultIfTheCallerWasCancelledMeanwhile() {
        runBlocking(() -> launch(() -> {
            var caller = currentJob();
            log(withContext(Dispatchers.IO, () -> {
                caller.cancel();
                return "stale";
            }));
        }));
        assertTrace();
    }

    @Test
    void serialDispatcherSurvivesACancelledWaiterWhoseValueThenArrives() {
        runBlocking(() -> {
            var value = CompletableDeferred.<String>create();
            launch(Start.UNDISPATCHED, () -> log(value.await())).cancel();
            value.complete("late");
            launch(() -> log("next")).join();
            log(value.await());
        });
        assertTrace("next", "late");
    }

    @Test
    void nonCancellableWaitsLaunchesAndReturnsInACancelledCoroutine() {
        inCancelledCoroutine(() -> {
            log(nonCancellable(() -> async(() -> "active " + isActive()).await()));
            assertThatThrownBy(() -> yieldNow()).isInstanceOf(CancelledError.class);
            log("still cancelled");
        });
        assertTrace("active true", "still cancelled");
    }

    @Test
    void cancellationDoesNotEnterNonCancellable() {
        runTest(() -> {
            var gate = CompletableDeferred.<String>create();
            var job = launch(Start.UNDISPATCHED, () -> {
                nonCancellable(() -> log(gate.await()));
                waitUntilCancelled("then");
            });
            job.cancel();
            yieldNow();
            gate.complete("finished");
        });
        assertTrace("finished", "then cancelled");
    }

    @Test
    void childOfACancelledCoroutineNeverRuns() {
        inCancelledCoroutine(() -> log("cancelled " + launch(() -> log("ran")).isCancelled()));
        assertTrace("cancelled true");
    }

    @Test
    void swallowingCancellationDoesNotReviveTheJob() {
        runTest(() -> {
            var deferred = async(Start.UNDISPATCHED, () -> catchThrowable(() -> awaitCancellation()));
            deferred.cancel();
            assertThatThrownBy(deferred::await).isInstanceOf(CancellationException.class);
        });
    }
}
