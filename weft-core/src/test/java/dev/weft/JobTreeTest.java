package dev.weft;

import static dev.weft.Coroutines.async;
import static dev.weft.Coroutines.awaitCancellation;
import static dev.weft.Coroutines.currentJob;
import static dev.weft.Coroutines.joinAll;
import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.runBlocking;
import static dev.weft.Coroutines.supervisorScope;
import static dev.weft.Coroutines.yieldNow;
import static dev.weft.test.TestCoroutines.runTest;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class JobTreeTest extends TracedTest {
    private static final int DEPTH = 100_000;

    @Test
    void jobKnowsItsNameParentAndChildren() {
        runBlocking(() -> {
            var a = launch(new CoroutineName("a"), () -> log(currentJob().name()));
            var b = launch(() -> {});
            assertThat(a.id()).isNotEqualTo(b.id());
            assertThat(a.parent()).isSameAs(currentJob());
            assertThat(currentJob().parent()).isNull();
            assertThat(currentJob().children()).containsExactly(a, b);
            joinAll(a, b);
            assertThat(currentJob().children()).isEmpty();
        });
        assertTrace("a");
    }

    @Test
    void jobPassesThroughCompletingWhileItsChildrenRun() {
        runTest(() -> {
            var gate = CompletableJob.create();
            var job = launch(Start.LAZY, () -> launch(gate::join));
            logState(job);
            job.start();
            logState(job);
            yieldNow();
            logState(job);
            gate.complete();
            job.join();
            logState(job);
            job.cancel();
            logState(job);
        });
        assertTrace("NEW", "ACTIVE active", "COMPLETING active", "COMPLETED completed", "COMPLETED completed");
    }

    @Test
    void cancelledAndFailedJobsHaveTheirOwnStates() {
        runTest(() -> supervisorScope(() -> {
            var job = launch(Start.UNDISPATCHED, () -> awaitCancellation());
            job.cancel();
            logState(job);
            job.join();
            logState(job);
            var failed = async(() -> raise(first));
            failed.join();
            logState(failed);
        }));
        assertTrace("CANCELLING cancelled", "CANCELLED completed cancelled", "FAILED completed cancelled");
    }

    private void logState(Job job) {
        log(job.state()
                + (job.isActive() ? " active" : "")
                + (job.isCompleted() ? " completed" : "")
                + (job.isCancelled() ? " cancelled" : ""));
    }

    @Test
    void cancellationGoesDownAndNeverUpOrSideways() {
        runTest(() -> {
            var sibling = launchWaiting("sibling");
            var job = launch(Start.UNDISPATCHED, () -> launchWaiting("grandchild"));
            job.cancelAndJoin();
            assertThat(sibling.isActive()).isTrue();
            log("parent goes on");
            sibling.cancel();
        });
        assertTrace("grandchild cancelled", "parent goes on", "sibling cancelled");
    }

    @Test
    void completionHandlersGetTheCauseInRegistrationOrder() {
        var causes = new ArrayList<Throwable>();
        var done = CompletableJob.create();
        var failed = CompletableJob.create();
        var cancelled = CompletableJob.create();
        done.invokeOnCompletion(cause -> log("a " + cause));
        done.invokeOnCompletion(cause -> log("removed")).cancel();
        done.invokeOnCompletion(cause -> log("b " + cause));
        failed.invokeOnCompletion(causes::add);
        cancelled.invokeOnCompletion(causes::add);
        done.complete();
        failed.completeExceptionally(checked);
        cancelled.cancel();
        done.invokeOnCompletion(cause -> log("late " + cause));
        assertTrace("a null", "b null", "late null");
        assertThat(causes).hasSize(2).startsWith(checked).last().isInstanceOf(CancelledError.class);
    }

    @Test
    void throwingCompletionHandlerIsReportedAndStopsNoOther() {
        runBlocking(handler, () -> {
            var job = launch(() -> {});
            job.invokeOnCompletion(cause -> raise(first));
            job.invokeOnCompletion(cause -> log("next handler"));
        });
        assertTrace("next handler");
        assertThat(handled).containsExactly(first);
    }

    @Test
    void firstCompletionOfADeferredWins() {
        var deferred = CompletableDeferred.<String>create();
        assertThat(deferred.complete("a")).isTrue();
        assertThat(deferred.complete("b")).isFalse();
        assertThat(deferred.completeExceptionally(first)).isFalse();
        deferred.cancel();
        assertThat(deferred.await()).isEqualTo("a");
    }

    @Test
    void deferredCarriesNull() {
        var deferred = CompletableDeferred.<String>create();
        deferred.complete(null);
        assertThat(deferred.await()).isNull();
    }

    @Test
    void completableJobWaitsForItsChildren() {
        var parent = CompletableJob.create();
        var child = CompletableDeferred.<Integer>create(parent);
        assertThat(parent.complete()).isTrue();
        assertThat(parent.state()).isEqualTo(Job.State.COMPLETING);
        child.complete(1);
        assertThat(parent.state()).isEqualTo(Job.State.COMPLETED);
        assertThat(CompletableJob.create(parent).isCancelled()).isTrue();
    }

    @Test
    void failingCompletableChildFailsItsScope() {
        assertThatThrownBy(() ->
                        runBlocking(() -> CompletableJob.create(currentJob()).completeExceptionally(first)))
                .isSameAs(first);
    }

    @Test
    void waitersResumeInArrivalOrder() {
        runTest(() -> {
            var gate = CompletableJob.create();
            for (String name : List.of("a", "b", "c")) {
                launch(Start.UNDISPATCHED, () -> {
                    gate.join();
                    log(name);
                });
            }
            gate.complete();
        });
        assertTrace("a", "b", "c");
    }

    @Test
    void deepTreeCompletes() {
        runBlocking(() -> nest(DEPTH, () -> log("deepest")));
        assertTrace("deepest");
    }

    @Test
    void deepTreeIsCancelledFromItsRoot() {
        runBlocking(() -> {
            var built = CompletableJob.create();
            var root = launch(() -> nest(DEPTH, () -> {
                built.complete();
                waitUntilCancelled("deepest");
            }));
            built.join();
            root.cancelAndJoin();
        });
        assertTrace("deepest cancelled");
    }

    @Test
    void deepTreeFailsFromItsLeaf() {
        assertThatThrownBy(() -> runBlocking(() -> nest(DEPTH, () -> raise(first))))
                .isSameAs(first)
                .hasNoSuppressedExceptions();
    }

    private static void nest(int depth, Action<?> deepest) {
        launch(depth == 0 ? deepest : () -> nest(depth - 1, deepest));
    }

    @Test
    void longListOfHandlersRunsInFull() {
        var job = CompletableJob.create();
        var calls = new AtomicInteger();
        for (int i = 0; i < DEPTH; i++) {
            job.invokeOnCompletion(cause -> calls.incrementAndGet());
        }
        job.complete();
        assertThat(calls).hasValue(DEPTH);
    }
}
