package dev.weft;

import static dev.weft.Coroutines.async;
import static dev.weft.Coroutines.coroutineScope;
import static dev.weft.Coroutines.currentClock;
import static dev.weft.Coroutines.currentJob;
import static dev.weft.Coroutines.currentScope;
import static dev.weft.Coroutines.delay;
import static dev.weft.Coroutines.launch;
import static dev.weft.test.TestCoroutines.realTime;
import static dev.weft.test.TestCoroutines.runTest;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import java.util.concurrent.CompletionException;
import org.junit.jupiter.api.Test;

class ChildScopeTest extends TracedTest {
    @Test
    void childAddsToTheContextAndEndsWithItsParentOrEarlier() {
        runTest(() -> {
            var parent = CoroutineScope.create(handler);
            var early = parent.child(new CoroutineName("early"));
            var late = parent.child(new CoroutineName("late"));
            for (var child : List.of(early, late)) {
                assertThat(child.context().get(CoroutineExceptionHandler.KEY)).isSameAs(handler);
                child.launch(
                        Start.UNDISPATCHED,
                        () -> waitUntilCancelled(currentJob().name()));
            }
            early.close();
            log("parent has " + parent.job().children().size());
            parent.close();
            assertThat(parent.child(CoroutineContext.empty()).isActive()).isFalse();
        });
        assertTrace("early cancelled", "parent has 1", "late cancelled");
    }

    @Test
    void failureEndsAPlainChildAndItsParentButNotASupervisedOne() {
        runTest(() -> {
            var parent = CoroutineScope.create(handler);
            var supervised = parent.supervisedChild(CoroutineContext.empty());
            supervised.launch(() -> raise(first)).join();
            log("active " + supervised.isActive());
            parent.child(CoroutineContext.empty()).launch(() -> raise(second));
            parent.job().join();
            log(parent.job().state().name());
        });
        assertTrace("active true", "FAILED");
        assertThat(handled).containsExactly(first, second);
    }

    @Test
    void scopeFunctionWaitsForWhatRunsInAChildButNotForAnIdleOne() {
        runTest(() -> {
            var idle = coroutineScope(() -> {
                var lazy = launch(Start.LAZY, () -> logTime("lazy"));
                var busy = currentScope().child(CoroutineContext.empty()).child(CoroutineContext.empty());
                busy.launch(() -> {
                    delay(10);
                    busy.launch(lazy::join);
                });
                return currentScope().supervisedChild(CoroutineContext.empty());
            });
            logTime("idle active " + idle.isActive());
        });
        assertTrace("lazy at 10 ms", "idle active false at 10 ms");
    }

    @Test
    void shutdownWaitsOnlyForTheWorkInChildrenAndClosesThemToOutsiders() {
        runTest(() -> {
            var parent = CoroutineScope.create();
            var child = parent.child(CoroutineContext.empty());
            child.launch(() -> {
                delay(10);
                parent.launch(() -> logTime("follow-up"));
            });
            launch(() -> {
                delay(5);
                child.launch(() -> log("outsider"));
            });
            logTime("ended " + parent.shutdown(NEVER, NEVER));
        });
        assertTrace("follow-up at 10 ms", "ended true at 10 ms");
    }

    @Test
    void reportedFailureReachesTheHandlerOrTheTestAndCancelsNothing() {
        try (var scope = CoroutineScope.create(handler)) {
            scope.reportFailure(new CompletionException(checked));
            assertThat(scope.isActive()).isTrue();
        }
        assertThat(handled).containsExactly(checked);
        assertThatThrownBy(() -> runTest(() -> CoroutineScope.global().reportFailure(first)))
                .isSameAs(first);
    }

    @Test
    void currentClockIsVirtualOnlyInVirtualTime() {
        assertThat(currentClock()).isEqualTo(InstantSource.system());
        runTest(() -> {
            delay(NEVER);
            assertThat(async(Dispatchers.IO, () -> currentClock().instant()).await())
                    .isEqualTo(Instant.EPOCH.plus(NEVER));
            assertThat(realTime(() -> currentClock())).isEqualTo(InstantSource.system());
        });
    }
}
