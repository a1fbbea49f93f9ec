package dev.weft;

import static dev.weft.Coroutines.async;
import static dev.weft.Coroutines.awaitCancellation;
import static dev.weft.Coroutines.coroutineScope;
import static dev.weft.Coroutines.currentJob;
import static dev.weft.Coroutines.delay;
import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.nonCancellable;
import static dev.weft.Coroutines.runBlocking;
import static dev.weft.test.TestCoroutines.runCurrent;
import static dev.weft.test.TestCoroutines.runTest;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletionException;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Cancelling children alone, cancelling with a reason, and reading an outcome without waiting. */
@Timeout(30)
class JobControlTest {
    @Test
    void aScopeGoesOnAfterItsChildrenWereCancelled() {
        runTest(() -> {
            try (var scope = CoroutineScope.create()) {
                Job first = scope.launch(() -> awaitCancellation());
                Job lazy = scope.launch(Start.LAZY, () -> {});
                runCurrent();
                scope.cancelChildren();
                first.join();
                assertThat(List.of(first.state(), lazy.state())).containsOnly(Job.State.CANCELLED);
                assertThat(scope.async(() -> "next").await()).isEqualTo("next");
            }
        });
    }

    @Test
    void aChildThatAwaitsASiblingIsCancelledAndDoesNotFail() {
        runBlocking(() -> {
            var awaited = CompletableDeferred.<String>create(currentJob());
            Job waiting = launch(Dispatchers.UNCONFINED, awaited::await);
            currentJob().cancelChildren();
            waiting.join();
            assertThat(waiting.state()).isEqualTo(Job.State.CANCELLED);
        });
    }

    @Test
    void theBodysScopeFunctionsGoOnAndOnlyAShieldKeepsItsChildren() {
        runTest(() -> {
            var children = new ArrayList<Job>();
            Deferred<String> parent = async(() -> coroutineScope(() -> {
                children.add(launch(() -> delay(10)));
                nonCancellable(() -> children.add(launch(() -> delay(10))));
                return "went on";
            }));
            delay(5);
            parent.cancelChildren();
            assertThat(parent.await()).isEqualTo("went on");
            assertThat(children).extracting(Job::state).containsExactly(Job.State.CANCELLED, Job.State.COMPLETED);
        });
    }

    @Test
    void theFirstReasonShowsInTheErrorTheDumpAndTheAwait() {
        runTest(() -> {
            var error = new AtomicReference<Throwable>();
            var scope = CoroutineScope.create();
            Deferred<Boolean> job = scope.async(() -> {
                error.set(catchThrowable(() -> awaitCancellation()));
                nonCancellable(() -> delay(10));
                return true;
            });
            runCurrent();
            scope.cancelBecause("the user left");
            job.cancelBecause("too late");
            runCurrent();
            assertThat(error.get()).isInstanceOf(CancelledError.class).hasMessageEndingWith("the user left");
            assertThat(CoroutineDump.of(job).toString())
                    .contains("the user left")
                    .doesNotContain("too late");
            assertThatThrownBy(job::await)
                    .isInstanceOf(CancellationException.class)
                    .hasMessageEndingWith("the user left");
            assertThatThrownBy(() -> job.cancelBecause(null)).hasMessageContaining("reason");
        });
    }

    @Test
    void anOutcomeIsThereOnceTheJobHasEndedEvenForACancelledCaller() {
        var succeeding = CompletableDeferred.<String>create();
        var failing = CompletableDeferred.<String>create();
        var cancelled = CompletableDeferred.<String>create();
        assertThatThrownBy(succeeding::getCompleted)
                .isInstanceOf(IllegalStateException.class)
                .hasMessageContaining("await()");
        assertThatThrownBy(succeeding::getCompletionExceptionOrNull).isInstanceOf(IllegalStateException.class);
        var checked = new IOException("checked");
        succeeding.complete("result");
        failing.completeExceptionally(checked);
        cancelled.cancel();
        runTest(() -> launch(() -> {
                    currentJob().cancel();
                    assertThat(succeeding.getCompleted()).isEqualTo("result");
                    assertThat(succeeding.getCompletionExceptionOrNull()).isNull();
                    assertThatThrownBy(failing::getCompleted)
                            .isInstanceOf(CompletionException.class)
                            .cause()
                            .isSameAs(checked);
                    assertThat(failing.getCompletionExceptionOrNull()).isSameAs(checked);
                    assertThatThrownBy(cancelled::getCompleted).isInstanceOf(CancellationException.class);
                    assertThat(cancelled.getCompletionExceptionOrNull()).isInstanceOf(CancellationException.class);
                })
                .join());
    }
}
