package dev.weft.test;

import static dev.weft.Coroutines.awaitCancellation;
import static dev.weft.Coroutines.delay;
import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.runBlocking;
import static dev.weft.Coroutines.withContext;
import static dev.weft.test.TestCoroutines.advanceUntilIdle;
import static dev.weft.test.TestCoroutines.currentTime;
import static dev.weft.test.TestCoroutines.runTest;
import static java.time.Duration.ofDays;
import static java.time.Duration.ofHours;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.weft.CompletableDeferred;
import dev.weft.CoroutineScope;
import dev.weft.Dispatcher;
import dev.weft.Dispatchers;
import dev.weft.Job;
import java.util.ArrayList;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class FollowingTheTestTest {
    private final Trace trace = new Trace();

    static Stream<Dispatcher> dispatchers() {
        return Stream.of(
                Dispatchers.DEFAULT,
                Dispatchers.IO,
                Dispatchers.UNCONFINED,
                Dispatchers.serial("serial"),
                Dispatchers.IO.limitedParallelism(2));
    }

    @ParameterizedTest
    @MethodSource("dispatchers")
    void everyDispatcherUsesTheClock(Dispatcher dispatcher) {
        runTest(() -> {
            launch(dispatcher, () -> trace.addAfter(120_000, "launched"));
            withContext(dispatcher, () -> trace.addAfter(60_000, "switched"));
        });
        assertThat(trace.events()).containsExactly("switched@60000", "launched@120000");
    }

    @ParameterizedTest
    @MethodSource("dispatchers")
    void aScopeMadeBeforeTheTestFollowsEachTestInTurn(Dispatcher dispatcher) {
        var scope = CoroutineScope.create(dispatcher);
        runTest(() -> scope.launch(() -> trace.addAfter(60_000, "first")).join());
        runTest(() -> scope.launch(() -> trace.addAfter(70_000, "second")).join());
        assertThat(trace.events()).containsExactly("first@60000", "second@70000");
    }

    @ParameterizedTest
    @MethodSource("dispatchers")
    void coroutinesNeverOverlap(Dispatcher dispatcher) {
        var running = new AtomicInteger();
        var seen = new CopyOnWriteArrayList<Integer>();
        runTest(() -> {
            for (int i = 0; i < 10; i++) {
                launch(i % 2 == 0 ? dispatcher : Dispatchers.IO, () -> {
                    delay(1);
                    seen.add(running.incrementAndGet());
                    Thread.sleep(1);
                    running.decrementAndGet();
                });
            }
        });
        assertThat(seen).hasSize(10).containsOnly(1);
    }

    @Test
    void dispatchersShareOneQueue() {
        runTest(() -> {
            launch(Dispatchers.IO, () -> trace.add("io"));
            launch(Dispatchers.main(), () -> trace.add("main"));
            Dispatchers.DEFAULT.execute(() -> trace.add("executed"));
            CoroutineScope.global().launch(() -> trace.add("global"));
            launch(() -> trace.add("default"));
            trace.add("body");
        });
        assertThat(trace.events()).containsExactly("body@0", "io@0", "main@0", "executed@0", "global@0", "default@0");
    }

    @Test
    void mainNeedsNoToolkitAndUsesTheClock() {
        runTest(() -> CoroutineScope.create(Dispatchers.main())
                .launch(() -> trace.addAfter(60_000, "main"))
                .join());
        assertThat(trace.events()).containsExactly("main@60000");
    }

    @Test
    void ownAndGlobalScopesUseTheClock() {
        runTest(() -> {
            CoroutineScope.create(Dispatchers.IO).launch(() -> trace.addAfter(70_000, "own"));
            CoroutineScope.global().launch(() -> trace.addAfter(60_000, "global"));
            advanceUntilIdle();
        });
        assertThat(trace.events()).containsExactly("global@60000", "own@70000");
    }

    @Test
    void runBlockingInsideUsesTheClock() {
        runTest(() -> runBlocking(() -> {
            launch(() -> trace.addAfter(70_000, "child"));
            trace.addAfter(60_000, "blocking");
        }));
        assertThat(trace.events()).containsExactly("blocking@60000", "child@70000");
    }

    @Test
    void unconfinedStartsAndResumesAtOnce() {
        runTest(() -> {
            CompletableDeferred<String> signal = CompletableDeferred.create();
            launch(() -> trace.add("queued"));
            launch(Dispatchers.UNCONFINED, () -> {
                trace.add("started");
                trace.add(signal.await());
            });
            trace.add("launched");
            signal.complete("resumed");
            trace.add("completed");
        });
        assertThat(trace.events()).containsExactly("started@0", "launched@0", "resumed@0", "completed@0", "queued@0");
    }

    @Test
    void anExecutorsDispatcherUsesTheClock() {
        try (var executor = Executors.newFixedThreadPool(2)) {
            runTest(() -> {
                launch(Dispatchers.from(executor), () -> trace.addAfter(60_000, "executor"));
                trace.addAfter(70_000, "body");
            });
        }
        assertThat(trace.events()).containsExactly("executor@60000", "body@70000");
    }

    @Test
    void aSingleThreadDispatcherKeepsItsThread() {
        try (var single = Dispatchers.newSingleThread("toolkit")) {
            runTest(() -> {
                delay(5);
                withContext(single, () -> trace.add(Thread.currentThread().getName()));
                trace.addAfter(5, "body");
            });
        }
        assertThat(trace.events()).containsExactly("toolkit@5", "body@10");
    }

    @Test
    void parallelTestsKeepTheirOwnClocksAndFailures() throws Exception {
        var shared = CoroutineScope.supervised(Dispatchers.serial("shared"));
        var allInside = new CyclicBarrier(4);
        var verdicts = new ArrayList<Future<Throwable>>();
        try (var threads = Executors.newFixedThreadPool(4)) {
            for (int test = 1; test <= 4; test++) {
                long step = test;
                verdicts.add(threads.submit(() -> catchThrowable(() -> runTest(() -> {
                    shared.launch(() -> {
                        allInside.await();
                        for (int i = 0; i < 500; i++) {
                            delay(step);
                        }
                        throw new IllegalStateException("at " + currentTime().toMillis());
                    });
                    awaitCancellation();
                }))));
            }
        }
        for (int test = 1; test <= 4; test++) {
            assertThat(verdicts.get(test - 1).get())
                    .hasMessage("at " + 500 * test)
                    .hasNoSuppressedExceptions();
        }
    }

    @Test
    void aSharedScopeKeepsRealTimeForLaunchesFromOutside() {
        var shared = CoroutineScope.create(Dispatchers.DEFAULT);
        Job outsider = shared.launch(() -> delay(ofHours(1)));
        runTest(() -> shared.launch(() -> delay(ofDays(1))).join());
        assertThat(outsider.isActive()).isTrue();
        outsider.cancelAndJoin();
    }
}
