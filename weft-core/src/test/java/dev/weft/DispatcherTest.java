package dev.weft;

import static dev.weft.Coroutines.async;
import static dev.weft.Coroutines.coroutineScope;
import static dev.weft.Coroutines.currentContext;
import static dev.weft.Coroutines.delay;
import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.runBlocking;
import static dev.weft.Coroutines.withContext;
import static dev.weft.Coroutines.yieldNow;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class DispatcherTest extends TracedTest {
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
            Thread.sleep(20);
            log("slept");
        });
        assertTrace("slept", "queued");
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
            delay(20);
            log("release");
            release.countDown();
        });
        assertTrace("release", "fourth");
    }

    @Test
    void viewOfASerialDispatcherSharesItsOneTurn() throws InterruptedException {
        var serial = Dispatchers.serial("base");
        runBlocking(serial, () -> {
            launch(serial.limitedParallelism(4), () -> log("view"));
            Thread.sleep(20);
            log("base");
        });
        assertTrace("base", "view");
    }

    @Test
    void executorGetsOneTaskPerTurn() {
        var tasks = new AtomicInteger();
        try (var pool = Executors.newSingleThreadExecutor()) {
            var dispatcher = Dispatchers.from(task -> {
                tasks.incrementAndGet();
                pool.execute(task);
            });
            runBlocking(() -> launch(dispatcher, () -> {
                launch(() -> log("child"));
                Thread.sleep(5);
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
