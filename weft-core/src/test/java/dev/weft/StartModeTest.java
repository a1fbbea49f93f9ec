package dev.weft;

import static dev.weft.Coroutines.async;
import static dev.weft.Coroutines.awaitAll;
import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.runBlocking;
import static dev.weft.Coroutines.yieldNow;
import static dev.weft.test.TestCoroutines.runTest;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class StartModeTest extends TracedTest {
    @Test
    void onlyAtomicAndUndispatchedStartWhenCancelledFirst() {
        inCancelledCoroutine(() -> {
            for (Start start : Start.values()) {
                launch(start, () -> waitUntilCancelled(start.name())).start();
            }
        });
        assertTrace("UNDISPATCHED cancelled", "ATOMIC cancelled");
    }

    @Test
    void queuedCoroutineThatIsCancelledNeverRuns() {
        runTest(() -> launch(() -> log("ran")).cancelAndJoin());
        assertTrace();
    }

    @Test
    void lazyStartsOnStartJoinOrAwait() {
        runTest(() -> {
            var started = launch(Start.LAZY, () -> log("started"));
            var joined = launch(Start.LAZY, () -> log("joined"));
            var awaited = async(Start.LAZY, () -> "awaited");
            var gathered = async(Start.LAZY, () -> "gathered");
            yieldNow();
            log("idle");
            assertThat(started.start()).isTrue();
            assertThat(started.start()).isFalse();
            joined.join();
            log(awaited.await());
            trace.addAll(awaitAll(List.of(gathered)));
        });
        assertTrace("idle", "started", "joined", "awaited", "gathered");
    }

    @Test
    void lazyChildCanBeStartedByTheLastSibling() {
        runTest(() -> {
            var lazy = launch(Start.LAZY, () -> log("lazy"));
            launch(() -> {
                yieldNow();
                lazy.start();
            });
        });
        assertTrace("lazy");
    }

    @Test
    void lazyChildIsCancelledWhenTheLastSiblingEnds() {
        runTest(() -> launch(() -> {
            launch(Start.LAZY, () -> log("ran")).invokeOnCompletion(cause -> log("lazy dropped"));
            launch(() -> log("sibling"));
        }));
        assertTrace("sibling", "lazy dropped");
    }

    @Test
    void lazyCoroutineOfAnIdleLifecycleScopeStaysStartable() {
        try (var scope = CoroutineScope.create()) {
            var lazy = scope.async(Start.LAZY, () -> 1);
            scope.launch(() -> {}).join();
            assertThat(lazy.await()).isEqualTo(1);
        }
    }

    @Test
    void undispatchedRunsAheadOfTheQueueUntilItsFirstSuspension() {
        runBlocking(() -> {
            launch(() -> log("queued"));
            launch(Start.UNDISPATCHED, () -> {
                log("outer");
                launch(Start.UNDISPATCHED, () -> log("inner"));
                yieldNow();
                log("resumed");
            });
            log("launcher");
        });
        assertTrace("outer", "inner", "launcher", "queued", "resumed");
    }

    @Test
    void unconfinedRunsWhileItsStarterOrResumerWaits() {
        runBlocking(() -> {
            var gate = CompletableJob.create();
            launch(Dispatchers.UNCONFINED, () -> {
                log("started");
                gate.join();
                log("resumed");
            });
            log("after launch");
            gate.complete();
            log("after complete");
        });
        assertTrace("started", "after launch", "resumed", "after complete");
    }

    @Test
    void nestedUnconfinedResumptionsQueue() {
        runBlocking(() -> {
            var head = CompletableJob.create();
            var tail = CompletableJob.create();
            launch(Dispatchers.UNCONFINED, () -> {
                tail.join();
                log("inner");
            });
            launch(Dispatchers.UNCONFINED, () -> {
                head.join();
                tail.complete();
                log("outer");
            });
            head.complete();
            log("resumer");
        });
        assertTrace("outer", "inner", "resumer");
    }

    @Test
    void longChainOfUnconfinedResumptionsDoesNotRecurse() {
        runBlocking(() -> {
            var head = CompletableJob.create();
            Job tail = head;
            for (int i = 0; i < (STRESS ? 100_000 : 3_000); i++) {
                tail = launch(Dispatchers.UNCONFINED, tail::join);
            }
            head.complete();
            assertThat(tail.isCompleted()).isTrue();
        });
    }
}
