package dev.weft;

import static dev.weft.Coroutines.async;
import static dev.weft.Coroutines.coroutineScope;
import static dev.weft.Coroutines.currentContext;
import static dev.weft.Coroutines.delay;
import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.runBlocking;
import static dev.weft.Coroutines.withContext;
import static dev.weft.Coroutines.yieldNow;
import static java.lang.Thread.State.TERMINATED;
import static java.lang.Thread.State.TIMED_WAITING;
import static java.lang.Thread.State.WAITING;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.util.EnumSet;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class DispatcherTest extends TracedTest {
    private static void spinUntilWaitingOrEnded(Thread thread) {
        spinUntil(() -> EnumSet.of(WAITING, TIMED_WAITING, TERMINATED).contains(thread.getState()));
    }

    /**
     * Blocks in a call of the JDK while another thread tries to enter the dispatcher. Returns that thread once it has
     * either logged "rival" or is waiting for a turn.
     */
    private Thread blockWhileARivalTries(Dispatcher dispatcher) throws InterruptedException {
        Thread caller = Thread.currentThread();
        var threads = Thread.ofPlatform().daemon();
        Thread rival = threads.unstarted(() -> withContext(dispatcher, () -> log("rival")));
        threads.start(() -> {
                    spinUntilWaitingOrEnded(caller);
                    rival.start();
                    spinUntilWaitingOrEnded(rival);
                })
                .join();
        return rival;
    }

    @ParameterizedTest
    @MethodSource("dispatchers")
    void coroutineKeepsOneVirtualThreadFromStartToEnd(Dispatcher dispatcher) {
        runBlocking(() -> launch(dispatcher, () -> {
            var thread = Thread.currentThread();
            assertThat(thread.isVirtual()).isTrue();
            yieldNow();
            delay(1);
            assertThat(withContext(Dispatchers.serial("other"), () -> Thread.currentThread()))
                    .isSameAs(thread);
            assertThat(Thread.currentThread()).isSameAs(thread);
            assertThat(currentContext().get(Dispatcher.KEY)).isSameAs(dispatcher);
            log("ran");
        }));
        assertTrace("ran");
    }

    @ParameterizedTest
    @MethodSource("dispatchers")
    void dispatcherIsAnExecutor(Dispatcher dispatcher) {
        assertThat(CompletableFuture.supplyAsync(() -> 1, dispatcher).join()).isEqualTo(1);
    }

    @Test
    void outermostScopeOtherThanRunBlockingGivesItsChildrenDefault() {
        assertThat(coroutineScope(
                        () -> async(() -> currentContext().get(Dispatcher.KEY)).await()))
                .isSameAs(Dispatchers.DEFAULT);
    }

    @Test
    void turnIsKeptThroughABlockingCall() throws InterruptedException {
        runBlocking(() -> {
            launch(() -> log("queued"));
            Thread rival = blockWhileARivalTries(currentContext().get(Dispatcher.KEY));
            log("unblocked");
            withContext(Dispatchers.IO, () -> rival.join());
        });
        assertTrace("unblocked", "queued", "rival");
    }

    @Test
    void withContextGivesTheTurnBackMeanwhile() throws InterruptedException {
        var ran = new CountDownLatch(1);
        runBlocking(() -> {
            launch(() -> {
                ran.countDown();
                log("sibling");
            });
            withContext(Dispatchers.IO, () -> ran.await());
            log("back");
        });
        assertTrace("sibling", "back");
    }

    @Test
    void limitedDispatcherHandsOutExactlyItsTurns() throws InterruptedException {
        var limited = Dispatchers.IO.limitedParallelism(3);
        var inside = new CountDownLatch(3);
        var release = new CountDownLatch(1);
        coroutineScope(() -> {
            for (int i = 0; i < 3; i++) {
                launch(limited, () -> {
                    inside.countDown();
                    release.await();
                });
            }
            inside.await();
            launch(limited, () -> log("fourth"));
            Thread rival = blockWhileARivalTries(limited);
            log("release");
            release.countDown();
            rival.join();
        });
        assertThat(trace).startsWith("release").containsExactlyInAnyOrder("release", "fourth", "rival");
    }

    @Test
    void viewOfASerialDispatcherSharesItsOneTurn() throws InterruptedException {
        var serial = Dispatchers.serial("base");
        runBlocking(serial, () -> {
            var view = serial.limitedParallelism(4);
            launch(view, () -> log("view"));
            Thread rival = blockWhileARivalTries(view);
            log("base");
            withContext(Dispatchers.IO, () -> rival.join());
        });
        assertTrace("base", "view", "rival");
    }

    @Test
    void executorGetsOneTaskPerTurn() {
        var tasks = new AtomicInteger();
        try (var pool = Executors.newSingleThreadExecutor()) {
            Thread poolThread =
                    CompletableFuture.supplyAsync(Thread::currentThread, pool).join();
            var dispatcher = Dispatchers.from(task -> {
                tasks.incrementAndGet();
                pool.execute(task);
            });
            runBlocking(() -> launch(dispatcher, () -> {
                launch(() -> log("child"));
                var next = pool.submit(() -> {});
                spinUntilWaitingOrEnded(poolThread); // held by this turn, or else out of tasks
                assertThat(next).isNotDone();
                log("parent");
                yieldNow();
                log("parent again");
            }));
        }
        assertTrace("parent", "child", "parent again");
        assertThat(tasks).hasValue(3);
    }

    @Test
    void executorThatRunsTasksInPlaceWorks() {
        runBlocking(() -> launch(Dispatchers.from(Runnable::run), () -> {
            yieldNow();
            delay(1);
            log(withContext(Dispatchers.IO, () -> "done"));
        }));
        assertTrace("done");
    }

    @Test
    void rejectingExecutorFailsTheCoroutineOrTheBlock() {
        var rejecting = Dispatchers.from(task -> raise(new RejectedExecutionException("full")));
        assertThatThrownBy(() -> runBlocking(() -> launch(rejecting, () -> log("ran"))))
                .isInstanceOf(RejectedExecutionException.class);
        assertThatThrownBy(() -> runBlocking(() -> launch(rejecting.limitedParallelism(1), () -> log("ran"))))
                .isInstanceOf(RejectedExecutionException.class);
        runBlocking(() -> {
            assertThatThrownBy(() -> withContext(rejecting, () -> log("ran")))
                    .isInstanceOf(RejectedExecutionException.class);
            launch(() -> log("caller goes on")).join();
        });
        assertTrace("caller goes on");
    }

    @Test
    void shutDownExecutorFailsItsWaitingCoroutineAndLetsItCleanUp() {
        try (var pool = Executors.newSingleThreadExecutor()) {
            var dispatcher = Dispatchers.from(pool);
            var gate = CompletableJob.create();
            assertThatThrownBy(() -> runBlocking(() -> {
                        launch(dispatcher, () -> {
                            try {
                                gate.join();
                                log("went on");
                            } finally {
                                log("cleaned up");
                            }
                        });
                        launch(dispatcher, () -> {}).join();
                        pool.shutdown();
                        gate.complete();
                    }))
                    .isInstanceOf(RejectedExecutionException.class);
        }
        assertTrace("cleaned up");
    }

    @Test
    void executorThatDropsItsQueueFailsTheQueuedCoroutine() {
        try (var pool = Executors.newSingleThreadExecutor()) {
            pool.execute(() -> handled.add(catchThrowable(TracedTest::blockForever)));
            assertThatThrownBy(() -> runBlocking(() -> {
                        launch(Dispatchers.from(pool), () -> log("ran"));
                        pool.shutdownNow();
                    }))
                    .isInstanceOf(RejectedExecutionException.class);
        }
        assertTrace();
    }
}
