package dev.weft;

import static dev.weft.Coroutines.async;
import static dev.weft.Coroutines.awaitCancellation;
import static dev.weft.Coroutines.coroutineScope;
import static dev.weft.Coroutines.currentContext;
import static dev.weft.Coroutines.currentJob;
import static dev.weft.Coroutines.currentScope;
import static dev.weft.Coroutines.delay;
import static dev.weft.Coroutines.isActive;
import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.nonCancellable;
import static dev.weft.Coroutines.runBlocking;
import static dev.weft.Coroutines.supervisorScope;
import static dev.weft.Coroutines.withContext;
import static dev.weft.Coroutines.withTimeout;
import static dev.weft.Coroutines.yieldNow;
import static dev.weft.test.TestCoroutines.runTest;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.junit.jupiter.api.Named.named;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ScopeTest extends TracedTest {
    @Test
    void childrenOfRunBlockingRunInLaunchOrderAfterTheBody() {
        int result = runBlocking(() -> {
            launch(() -> log("a"));
            launch(() -> log("b"));
            log("body");
            return 7;
        });
        assertThat(result).isEqualTo(7);
        assertTrace("body", "a", "b");
    }

    @Test
    void yieldingChildrenTakeTurns() {
        runBlocking(() -> {
            for (String name : List.of("a", "b")) {
                launch(() -> {
                    log(name + 1);
                    yieldNow();
                    log(name + 2);
                });
            }
        });
        assertTrace("a1", "b1", "a2", "b2");
    }

    static Stream<Named<Consumer<Action<RuntimeException>>>> scopeFunctions() {
        return Stream.of(
                named("runBlocking", body -> runBlocking(body)),
                named("coroutineScope", body -> coroutineScope(body)),
                named("supervisorScope", body -> supervisorScope(body)),
                named("withContext", body -> withContext(new CoroutineName("x"), body)),
                named("withContext(IO)", body -> withContext(Dispatchers.IO, body)),
                named("nonCancellable", body -> nonCancellable(body)),
                named("withTimeout", body -> withTimeout(NEVER, body)));
    }

    @ParameterizedTest
    @MethodSource("scopeFunctions")
    void scopeEndsAfterAllItsDescendants(Consumer<Action<RuntimeException>> scope) {
        runBlocking(() -> {
            scope.accept(() -> launch(() -> launch(() -> {
                yieldNow();
                log("grandchild");
            })));
            log("after");
        });
        assertTrace("grandchild", "after");
    }

    @ParameterizedTest
    @MethodSource("scopeFunctions")
    void outermostBodyRunsOnTheCallingThread(Consumer<Action<RuntimeException>> scope) {
        var threads = new ArrayList<Thread>();
        scope.accept(() -> {
            threads.add(Thread.currentThread());
            launch(() -> yieldNow()).join();
            threads.add(Thread.currentThread());
        });
        assertThat(threads).containsExactly(Thread.currentThread(), Thread.currentThread());
    }

    @ParameterizedTest
    @MethodSource("scopeFunctions")
    void failingBodyCancelsItsChildrenAndSparesACallerThatCatches(Consumer<Action<RuntimeException>> scope) {
        runBlocking(() -> {
            assertThatThrownBy(() -> scope.accept(() -> {
                        launchWaiting("child");
                        throw first;
                    }))
                    .isSameAs(first);
            yieldNow();
            log("caller goes on");
        });
        assertTrace("child cancelled", "caller goes on");
    }

    @ParameterizedTest
    @MethodSource("scopeFunctions")
    void unstartedLazyChildDoesNotHoldItsScope(Consumer<Action<RuntimeException>> scope) {
        var lazy = new AtomicReference<Job>();
        scope.accept(() -> lazy.set(launch(Start.LAZY, () -> log("ran"))));
        assertThat(lazy.get().state()).isEqualTo(Job.State.CANCELLED);
        assertTrace();
    }

    @Test
    void scopeCancelledUnderAHealthyCallerFailsVisibly() {
        runBlocking(() -> {
            assertThatThrownBy(() -> coroutineScope(() -> {
                        currentJob().cancel();
                        yieldNow();
                    }))
                    .isInstanceOf(CancellationException.class);
            assertThat(isActive()).isTrue();
            assertThat(Thread.currentThread().isInterrupted()).isFalse();
        });
    }

    @Test
    void nestedRunBlockingIsCancelledWithItsCaller() {
        runBlocking(() -> launch(Start.UNDISPATCHED, () -> runBlocking(() -> waitUntilCancelled("nested")))
                .cancelAndJoin());
        assertTrace("nested cancelled");
    }

    @Test
    void nestedRunBlockingLetsOuterCoroutinesRun() {
        runBlocking(() -> {
            var outer = async(() -> "outer");
            log(runBlocking(() -> outer.await()));
        });
        assertTrace("outer");
    }

    @Test
    void currentScopeLetsAnotherThreadAddAChild() throws InterruptedException {
        runBlocking(() -> {
            var scope = currentScope();
            Thread.ofPlatform().start(() -> scope.launch(() -> log("child"))).join();
        });
        assertTrace("child");
    }

    @Test
    void closingAScopeCancelsAndWaitsForCleanup() {
        runTest(() -> {
            var scope = CoroutineScope.create();
            try (scope) {
                scope.launch(Start.ATOMIC, () -> {
                    try {
                        awaitCancellation();
                    } finally {
                        nonCancellable(() -> delay(1));
                        logTime("cleaned up");
                    }
                });
                assertThat(scope.isActive()).isTrue();
            }
            assertTrace("cleaned up at 1 ms");
            assertThat(scope.isActive()).isFalse();
            assertThat(scope.job().isCompleted()).isTrue();
        });
    }

    @Test
    void cancelledCoroutineStillWaitsWhenItClosesAScope() {
        inCancelledCoroutine(() -> {
            try (var scope = CoroutineScope.create(currentContext())) {
                scope.launch(Start.ATOMIC, () -> waitUntilCancelled("child"));
            } finally {
                log("closed");
            }
        });
        assertTrace("child cancelled", "closed");
    }

    @Test
    void scopeRefusesToBeClosedFromInside() {
        try (var scope = CoroutineScope.create()) {
            assertThat(scope.async(() -> coroutineScope(() -> catchThrowable(scope::close)))
                            .await())
                    .isInstanceOf(IllegalStateException.class);
        }
    }

    @Test
    void closedScopeRunsNothingNew() {
        var scope = CoroutineScope.create();
        scope.close();
        var job = scope.launch(() -> log("ran"));
        job.join();
        assertThat(job.isCancelled()).isTrue();
        assertTrace();
    }

    @Test
    void failureEndsAPlainScope() {
        try (var scope = CoroutineScope.create(handler)) {
            scope.launch(Start.UNDISPATCHED, () -> waitUntilCancelled("sibling"));
            scope.launch(() -> raise(first));
            scope.job().join();
        }
        assertTrace("sibling cancelled");
        assertThat(handled).containsExactly(first);
    }

    @Test
    void supervisedScopeOutlivesAFailure() {
        try (var scope = CoroutineScope.supervised(handler)) {
            scope.launch(() -> raise(first)).join();
            assertThat(handled).containsExactly(first);
            assertThat(scope.async(() -> 1).await()).isEqualTo(1);
        }
    }

    @Test
    void globalCoroutineOutlivesItsLauncher() {
        var gate = CompletableDeferred.<String>create();
        var global = runBlocking(() -> CoroutineScope.global().async(gate::await));
        assertThat(global.parent()).isNull();
        gate.complete("late");
        assertThat(global.await()).isEqualTo("late");
    }
}
