package dev.weft;

import static dev.weft.Coroutines.awaitAll;
import static dev.weft.Coroutines.currentJob;
import static dev.weft.Coroutines.delay;
import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.runBlocking;
import static dev.weft.Coroutines.withTimeout;
import static dev.weft.Coroutines.withTimeoutOrNull;
import static dev.weft.Coroutines.yieldNow;
import static java.time.Duration.ofNanos;
import static org.assertj.core.api.Assertions.assertThat;

import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Proves by reachability that long-lived jobs keep nothing of finished work. */
class MemoryTest extends TracedTest {
    private static final int SAMPLES = 500;

    /** Idle threads may each still refer to the last thing they ran. */
    private static final int STRAGGLERS = 20;

    private final List<WeakReference<Object>> watched = new CopyOnWriteArrayList<>();

    /** Repeats a step that returns something which must become garbage while the scope lives on. */
    private void assertNothingRetained(int fullCount, Supplier<Object> step) {
        int count = STRESS ? fullCount : SAMPLES;
        runBlocking(() -> {
            for (int i = 0; i < count; i++) {
                Object garbage = step.get();
                if (i % (count / SAMPLES) == 0) {
                    watched.add(new WeakReference<>(garbage));
                }
            }
            assertThat(currentJob().children()).isEmpty();
            System.gc();
            assertThat(watched).hasSize(SAMPLES);
            assertThat(watched.stream()
                            .filter(reference -> !reference.refersTo(null))
                            .count())
                    .isLessThan(STRAGGLERS);
        });
    }

    @Test
    void scopeForgetsJoinedChildren() {
        assertNothingRetained(10_000_000, () -> {
            var child = launch(() -> {});
            child.join();
            return child;
        });
    }

    @Test
    void jobForgetsWaitsThatTimedOut() {
        var endless = CompletableDeferred.<Job>create();
        assertNothingRetained(1_000_000, () -> {
            var scope = new AtomicReference<Job>();
            withTimeoutOrNull(ofNanos(20_000), () -> {
                scope.set(currentJob());
                return endless.await();
            });
            return scope.get();
        });
        assertThat(endless.isActive()).isTrue();
    }

    @Test
    void jobAndTimerForgetCancelledWaiters() {
        var endless = CompletableDeferred.<Job>create();
        List<Action<?>> waits = List.of(endless::join, () -> awaitAll(List.of(endless)), () -> delay(NEVER));
        var round = new AtomicInteger();
        assertNothingRetained(1_000_000, () -> {
            var waiter = launch(Start.UNDISPATCHED, waits.get(round.getAndIncrement() % waits.size()));
            waiter.cancelAndJoin();
            return waiter;
        });
        assertThat(endless.isActive()).isTrue();
    }

    @Test
    void timerForgetsTimeoutsThatDidNotExpire() {
        assertNothingRetained(
                1_000_000,
                () -> withTimeout(NEVER, () -> {
                    yieldNow();
                    return currentJob();
                }));
    }

    @Test
    void jobForgetsRemovedHandlers() {
        var endless = CompletableJob.create();
        assertNothingRetained(1_000_000, () -> {
            var captured = new ArrayList<Throwable>();
            endless.invokeOnCompletion(captured::add).cancel();
            return captured;
        });
        assertThat(endless.isActive()).isTrue();
    }

    @ParameterizedTest
    @EnumSource(names = {"DEFAULT", "LAZY"})
    void finishedJobForgetsWhatItsBodyCaptured(Start start) {
        var kept = new ArrayList<Job>();
        assertNothingRetained(SAMPLES, () -> {
            var captured = new ArrayList<String>();
            var job = launch(start, captured::clear);
            kept.add(job);
            yieldNow();
            job.cancelAndJoin();
            return captured;
        });
        assertThat(kept).allMatch(Job::isCompleted);
    }
}
