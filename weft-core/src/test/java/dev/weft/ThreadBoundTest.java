package dev.weft;

import static dev.weft.Coroutines.async;
import static dev.weft.Coroutines.awaitCancellation;
import static dev.weft.Coroutines.coroutineScope;
import static dev.weft.Coroutines.currentJob;
import static dev.weft.Coroutines.delay;
import static dev.weft.Coroutines.isActive;
import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.runBlocking;
import static dev.weft.Coroutines.withContext;
import static dev.weft.Coroutines.withTimeout;
import static dev.weft.Coroutines.yieldNow;
import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeFalse;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.weft.internal.engine.ThreadSlot;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class ThreadBoundTest extends TracedTest {
    private static final ScopedValue<String> SCOPED = ScopedValue.newInstance();
    private static final ThreadLocal<String> LOCAL = new ThreadLocal<>();
    private static final CompletableDeferred<String> ANSWER = CompletableDeferred.create();

    @AutoClose
    private final CloseableDispatcher bound = Dispatchers.newSingleThread("bound");

    private void logThread() {
        log(Thread.currentThread().getName());
    }

    /** Runs a body that waits on the bound thread, which takes the flag. */
    private void onBoundThread(Action<?> body) {
        assumeTrue(TUNED);
        runBlocking(() -> launch(bound, body));
    }

    @Test
    void blocksThatNeverWaitRunOnTheThreadWithOrWithoutTheFlag() {
        runBlocking(() -> {
            launch(bound, this::logThread).join();
            withContext(bound, () -> logThread());
        });
        withContext(bound, () -> logThread());
        assertTrace("bound", "bound", "bound");
    }

    @Test
    void firstWaitWithoutTheFlagNamesIt() {
        assumeFalse(TUNED);
        List<Action<?>> waits = List.of(() -> delay(NEVER), () -> yieldNow(), CompletableJob.create()::join);
        assertThat(waits)
                .allSatisfy(wait -> assertThatIllegalStateException()
                        .isThrownBy(() -> runBlocking(() -> launch(bound, wait)))
                        .withMessageContaining("--add-opens java.base/java.lang"));
    }

    @Test
    void everyWaitResumesOnTheSameThread() {
        onBoundThread(() -> {
            delay(1);
            logThread();
            assertThat(withContext(Dispatchers.IO, () -> Thread.currentThread().isVirtual()))
                    .isTrue();
            logThread();
            withContext(Dispatchers.IO, () -> withContext(bound, () -> logThread()));
            coroutineScope(() -> launch(this::logThread));
        });
        assertTrace("bound", "bound", "bound", "bound");
    }

    @Test
    void coroutinesInterleaveOnTheThread() {
        onBoundThread(() -> {
            launch(() -> log("queued"));
            launch(Start.UNDISPATCHED, () -> {
                log("in place");
                yieldNow();
                log("resumed");
            });
            log("launcher");
        });
        assertTrace("in place", "launcher", "queued", "resumed");
    }

    @Test
    void boundToRunsOnTheExecutorsOwnThread() {
        try (var executor = Executors.newSingleThreadExecutor(
                Thread.ofPlatform().name("own").factory())) {
            withContext(Dispatchers.boundTo(executor), () -> logThread());
        }
        assertTrace("own");
    }

    @Test
    void bindingsDoNotLeakBetweenCoroutinesOnTheThread() {
        onBoundThread(() -> {
            for (String name : List.of("a", "b")) {
                launch(
                        CoroutineContext.of(LOCAL, name),
                        () -> ScopedValue.where(SCOPED, name).run(() -> {
                            yieldNow();
                            log(LOCAL.get() + SCOPED.get());
                        }));
            }
            launch(() -> log(LOCAL.get() + " " + SCOPED.isBound()));
        });
        assertTrace("null false", "aa", "bb");
    }

    @Test
    void waitingUnderAMonitorIsRefused() {
        onBoundThread(() -> {
            synchronized (trace) {
                assertThatIllegalStateException().isThrownBy(() -> delay(NEVER)).withMessageContaining("monitor");
            }
            yieldNow();
            logThread();
        });
        assertTrace("bound");
    }

    @Test
    void monitorBeneathACoroutineNeitherStopsItNorIsLost() throws Exception {
        assumeTrue(TUNED);
        var contended = new Object();
        int[] guarded = {0};
        int rounds = 3_000;
        var rival = Thread.ofPlatform().start(() -> {
            for (int i = 0; i < rounds; i++) {
                synchronized (contended) {
                    guarded[0]++;
                }
            }
        });
        onBoundThread(() -> {
            for (int i = 0; i < rounds; i++) {
                var light = new Object();
                boolean collects = i % 1_000 == 0;
                var halfway = CompletableJob.create();
                var released = CompletableJob.create();
                launch(() -> {
                    yieldNow();
                    if (collects) {
                        System.gc();
                    }
                    halfway.complete();
                    released.join();
                });
                synchronized (light) {
                    synchronized (contended) {
                        int before = guarded[0];
                        ThreadSlot.runEmpty(halfway::join); // plain code that serves the queue, as a dialog does
                        guarded[0] = before + 1;
                        assertThat(Thread.holdsLock(light) && Thread.holdsLock(contended))
                                .isTrue();
                    }
                }
                assertThat(Thread.holdsLock(light)).isFalse();
                released.complete();
            }
        });
        rival.join();
        assertThat(guarded[0]).isEqualTo(2 * rounds);
    }

    @Test
    void startingInPlaceUnderAMonitorDispatchesInstead() {
        onBoundThread(() -> {
            synchronized (trace) {
                launch(Start.UNDISPATCHED, () -> {
                    log("child");
                    yieldNow();
                });
                log("launcher");
            }
        });
        assertTrace("launcher", "child");
    }

    @Test
    void cancellationNeverInterruptsTheThread() {
        runBlocking(() -> launch(bound, () -> {
            currentJob().cancel();
            Thread.sleep(1);
            log("active " + isActive());
        }));
        assertTrace("active false");
    }

    @Test
    void timeoutAndCheckedFailureCrossTheThreadBoundary() {
        onBoundThread(() -> {
            assertThatThrownBy(() -> withContext(Dispatchers.IO, () -> raise(checked)))
                    .isSameAs(checked);
            assertThatThrownBy(() -> withTimeout(ofMillis(5), () -> withContext(Dispatchers.IO, () -> blockForever())))
                    .isInstanceOf(TimedOutException.class);
            logThread();
        });
        assertTrace("bound");
    }

    @Test
    void closingFailsWaitingCoroutinesWhichCleanUpOnTheThread() {
        assumeTrue(TUNED);
        assertThatThrownBy(() -> onBoundThread(() -> {
                    launch(bound::close);
                    try {
                        awaitCancellation();
                    } finally {
                        logThread();
                    }
                }))
                .isInstanceOf(RejectedExecutionException.class);
        assertTrace("bound");
    }

    @Test
    void closedDispatcherEndsItsThreadAndRejectsNewWork() throws InterruptedException {
        var thread = withContext(bound, () -> Thread.currentThread());
        bound.close();
        thread.join();
        assertThatThrownBy(() -> withContext(bound, () -> logThread())).isInstanceOf(RejectedExecutionException.class);
        assertTrace();
    }

    /** Loaded by one test only. The JVM cannot suspend a stack that is initializing a class. */
    private static final class WaitsWhileLoading {
        static final String VALUE = load();

        private static String load() {
            delay(1);
            return ANSWER.await() + " on " + Thread.currentThread().getName();
        }
    }

    @Test
    void waitInsideAClassInitializerServesTheThreadMeanwhile() {
        onBoundThread(() -> {
            launch(() -> ANSWER.complete("answered"));
            log(WaitsWhileLoading.VALUE);
        });
        assertTrace("answered on bound");
    }

    @Test
    void runBlockingOnTheThreadMayWaitForThatSameThread() {
        onBoundThread(() -> {
            var queued = async(() -> "queued");
            runBlocking(() -> {
                log(queued.await());
                launch(bound, this::logThread).join();
                withContext(bound, () -> logThread());
            });
            logThread();
        });
        assertTrace("queued", "bound", "bound", "bound");
    }

    @Test
    void runBlockingInAPlainTaskOfTheExecutorMayWaitForThatSameThread() throws Exception {
        assumeTrue(TUNED);
        var executor = Executors.newSingleThreadExecutor(
                Thread.ofPlatform().name("own").daemon().factory());
        try {
            var own = Dispatchers.boundTo(executor);
            withContext(own, () -> logThread());
            executor.submit(() -> runBlocking(() -> {
                        launch(own, () -> {
                                    delay(1);
                                    logThread();
                                })
                                .join();
                        withContext(own, () -> logThread());
                    }))
                    .get();
        } finally {
            executor.shutdownNow();
        }
        assertTrace("own", "own", "own");
    }
}
