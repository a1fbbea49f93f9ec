package dev.weft.viewmodel;

import static dev.weft.Coroutines.delay;
import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.nonCancellable;
import static dev.weft.Coroutines.retry;
import static dev.weft.Coroutines.withTimeout;
import static dev.weft.test.TestCoroutines.advanceTimeBy;
import static dev.weft.test.TestCoroutines.backgroundScope;
import static dev.weft.test.TestCoroutines.currentTime;
import static dev.weft.test.TestCoroutines.exploreSchedules;
import static dev.weft.test.TestCoroutines.runCurrent;
import static dev.weft.test.TestCoroutines.runTest;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import dev.weft.CoroutineExceptionHandler;
import dev.weft.CoroutineScope;
import dev.weft.Dispatchers;
import dev.weft.Retry;
import dev.weft.TimedOutException;
import dev.weft.streams.CancellableManager;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(20)
class LoaderTest {
    private final List<String> log = new ArrayList<>();
    private final AtomicInteger runs = new AtomicInteger();

    private static String describe(Loadable<?> state) {
        return switch (state) {
            case Loadable.Loading<?>(var last) -> "loading " + last;
            case Loadable.Loaded<?>(var value) -> "loaded " + value;
            case Loadable.Failed<?> failed when failed.isCancelled() -> "cancelled " + failed.lastValue();
            case Loadable.Failed<?>(var failure, var last) -> failure.getMessage() + " " + last;
        };
    }

    /** Logs through a bound property, which misses no state. */
    private <T> Loader<T> watched(CoroutineScope scope, Callable<T> task) {
        Loader<T> loader = Loader.start(scope, task);
        Property<Loadable<T>, Loadable<T>> shown =
                Property.required(new Model(backgroundScope()), "shown", Loadable.loading());
        shown.bind(loader.state());
        shown.publisher().subscribe(new CancellableManager(), state -> log.add(describe(state)));
        return loader;
    }

    private CoroutineScope loggingScope() {
        return CoroutineScope.create(CoroutineExceptionHandler.of((_, it) -> log.add("handler " + it.getMessage())));
    }

    private int secondRunFails() throws IOException {
        delay(ofSeconds(1));
        if (runs.incrementAndGet() == 2) {
            throw new IOException("offline");
        }
        return runs.get();
    }

    private static <T> Loadable<T> awaitEnd(Loader<T> loader) {
        return loader.state().filter(state -> !state.isLoading()).first();
    }

    @Test
    void everyStateKeepsTheLastValue() {
        runTest(() -> {
            Loader<Integer> loader = watched(backgroundScope(), this::secondRunFails);
            assertThat(loader.state().value().orElse(-1)).isEqualTo(-1);
            for (int i = 0; i < 3; i++) {
                awaitEnd(loader);
                loader.reload();
            }
            loader.cancel();
            loader.cancel();
            assertThat(loader.state().value().orElse(-1)).isEqualTo(3);
            advanceTimeBy(ofMinutes(1));
            loader.reload();
            awaitEnd(loader);
            loader.cancel();
            assertThat(String.join(", ", log))
                    .isEqualTo(
                            "loading null, loaded 1, loading 1, offline 1, loading 1, loaded 3, loading 3, cancelled 3, loading 3, loaded 4");
        });
    }

    @Test
    void aReloadWaitsForTheCleanupAndIgnoresTheStaleResult() {
        runTest(() -> {
            Loader<Integer> loader = watched(backgroundScope(), () -> {
                int run = runs.incrementAndGet();
                log.add("run " + run + " at " + currentTime().toSeconds());
                nonCancellable(() -> delay(ofSeconds(5)));
                return run;
            });
            runCurrent();
            loader.reload();
            runCurrent();
            loader.reload();
            awaitEnd(loader);
            assertThat(log).containsExactly("loading null", "run 1 at 0", "run 2 at 5", "loaded 2");
        });
    }

    @Test
    void aRetryPolicyInTheTaskHidesTheFailuresThatItOvercomes() {
        runTest(() -> {
            runs.set(1);
            awaitEnd(watched(backgroundScope(), () -> retry(Retry.times(1), this::secondRunFails)));
            assertThat(log).containsExactly("loading null", "loaded 3");
        });
    }

    @Test
    void aChildsFailureATimeoutAndNullAreFailures() {
        runTest(() -> {
            Loader<Integer> loader = Loader.start(backgroundScope(), () -> switch (runs.incrementAndGet()) {
                case 1 -> {
                    launch(this::secondRunFails);
                    yield 1;
                }
                case 3 -> withTimeout(ofSeconds(1).dividedBy(2), this::secondRunFails);
                default -> null;
            });
            for (var type : List.of(IOException.class, TimedOutException.class, NullPointerException.class)) {
                assertThat(((Loadable.Failed<?>) awaitEnd(loader)).failure()).isInstanceOf(type);
                loader.reload();
            }
        });
    }

    @Test
    void anErrorAndAFailedCleanupReachTheHandlerAndSpareTheScope() {
        runTest(() -> {
            try (var scope = loggingScope()) {
                Loader<Integer> loader = watched(scope, () -> {
                    if (runs.incrementAndGet() == 1) {
                        throw new AssertionError("bug");
                    }
                    try (AutoCloseable _ = () -> {
                        throw new IOException("close");
                    }) {
                        return secondRunFails();
                    }
                });
                runCurrent();
                loader.reload();
                runCurrent();
                loader.cancel();
                runCurrent();
                assertThat(log)
                        .containsExactly(
                                "loading null",
                                "bug null",
                                "handler bug",
                                "loading null",
                                "cancelled null",
                                "handler close");
                assertThat(scope.isActive()).isTrue();
                assertThat(scope.job().children()).isEmpty();
            }
        });
    }

    @Test
    void theEndOfTheScopeNeverLeavesItLoading() {
        runTest(() -> {
            var scope = loggingScope();
            Loader<Integer> loader = watched(scope, this::secondRunFails);
            scope.close();
            assertThat(log).containsExactly("loading null", "cancelled null");
            loader.reload();
            assertThat(describe(awaitEnd(loader))).isEqualTo("cancelled null");
            assertThat(runs).hasValue(0);
        });
    }

    @Test
    void cancellingInterruptsABlockingCallQuietly() throws Exception {
        var blocked = new CountDownLatch(1);
        try (var scope = loggingScope()) {
            Loader<Integer> loader = Loader.start(scope, Dispatchers.IO, () -> {
                if (runs.incrementAndGet() == 1) {
                    blocked.countDown();
                    new CountDownLatch(1).await();
                }
                return runs.get();
            });
            blocked.await();
            loader.cancel();
            loader.reload();
            assertThat(describe(awaitEnd(loader))).isEqualTo("loaded 2");
        }
        assertThat(log).isEmpty();
    }

    @Test
    void racingCallsEndWithOneLoadAtATime() {
        exploreSchedules(40, () -> {
            var inside = new AtomicInteger();
            Loader<Integer> loader = Loader.start(backgroundScope(), () -> {
                try {
                    int together = inside.incrementAndGet();
                    delay(ofSeconds(1));
                    return together;
                } finally {
                    nonCancellable(() -> delay(ofSeconds(1)));
                    inside.decrementAndGet();
                }
            });
            for (var job : List.of(launch(loader::reload), launch(loader::cancel), launch(loader::reload))) {
                job.join();
            }
            loader.reload();
            assertThat(describe(awaitEnd(loader))).isEqualTo("loaded 1");
        });
    }
}
