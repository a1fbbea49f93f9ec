package dev.weft.test;

import static dev.weft.Coroutines.awaitCancellation;
import static dev.weft.Coroutines.delay;
import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.nonCancellable;
import static dev.weft.Coroutines.supervisorScope;
import static dev.weft.Coroutines.yieldNow;
import static dev.weft.test.TestCoroutines.backgroundScope;
import static dev.weft.test.TestCoroutines.realTime;
import static dev.weft.test.TestCoroutines.runCurrent;
import static dev.weft.test.TestCoroutines.runTest;
import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weft.Action;
import dev.weft.CoroutineExceptionHandler;
import dev.weft.CoroutineName;
import dev.weft.CoroutineScope;
import dev.weft.Dispatchers;
import dev.weft.Job;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;

class EndOfTestTest {
    private final Trace trace = new Trace();

    private final RuntimeException failure = new IllegalStateException("broken");

    private void fail() {
        throw failure;
    }

    @Test
    void throwsTheBodysCheckedException() {
        var checked = new IOException("disk");
        assertThatThrownBy(() -> runTest(() -> {
                    throw checked;
                }))
                .isSameAs(checked);
    }

    @Test
    void throwsAFailedAssertionAsItIs() {
        var error = new AssertionError("expected");
        assertThatThrownBy(() -> runTest(() -> launch(() -> {
                    throw error;
                })))
                .isSameAs(error);
    }

    @Test
    void anUnhandledFailureInAScopeOfTheCodeFailsTheTestAtOnce() {
        assertThatThrownBy(() -> runTest(() -> {
                    CoroutineScope.create(Dispatchers.IO).launch(() -> {
                        delay(5);
                        fail();
                    });
                    trace.addWhenCancelled("body cancelled");
                }))
                .isSameAs(failure);
        assertThat(trace.events()).containsExactly("body cancelled@5");
    }

    @Test
    void aFailureLaunchedByTheLastStatementStillCounts() {
        assertThatThrownBy(() ->
                        runTest(() -> CoroutineScope.create(Dispatchers.DEFAULT).launch(this::fail)))
                .isSameAs(failure);
    }

    @Test
    void unhandledFailuresCountWhereverTheyHappen() {
        List<Action<RuntimeException>> places = List.of(
                () -> CoroutineScope.global().launch(this::fail),
                () -> backgroundScope().launch(this::fail),
                () -> supervisorScope(() -> {
                    launch(this::fail);
                }),
                () -> Dispatchers.IO.execute(this::fail),
                () -> realTime(() -> CoroutineScope.global().launch(this::fail).join()));
        assertThat(places)
                .allSatisfy(place -> assertThatThrownBy(() -> runTest(() -> {
                            place.run();
                            delay(1);
                        }))
                        .isSameAs(failure));
    }

    @Test
    void aHandledFailureDoesNotFailTheTest() {
        var handled = new CopyOnWriteArrayList<Throwable>();
        runTest(() -> CoroutineScope.create(CoroutineExceptionHandler.of((_, thrown) -> handled.add(thrown)))
                .launch(this::fail)
                .join());
        assertThat(handled).containsExactly(failure);
    }

    @Test
    void aFailureInALeftoversCleanupIsAttached() {
        var first = new IllegalArgumentException("first");
        assertThatThrownBy(() -> runTest(() -> {
                    CoroutineScope.global().launch(() -> {
                        try {
                            awaitCancellation();
                        } finally {
                            fail();
                        }
                    });
                    runCurrent();
                    throw first;
                }))
                .isSameAs(first)
                .hasSuppressedException(failure);
    }

    @Test
    void backgroundWorkIsCancelledAfterTheLastChild() {
        runTest(() -> {
            backgroundScope().launch(() -> trace.addWhenCancelled("background"));
            launch(() -> trace.addAfter(5, "child"));
        });
        assertThat(trace.events()).containsExactly("child@5", "background@5");
    }

    @Test
    void leftoversAreCancelledAndTheirCleanupIsAwaited() {
        runTest(() -> CoroutineScope.global().launch(() -> {
            try {
                trace.add("started");
                trace.addAfter(1, "never");
            } finally {
                nonCancellable(() -> trace.addAfter(7, "cleaned"));
            }
        }));
        assertThat(trace.events()).containsExactly("started@0", "cleaned@7");
    }

    @Test
    void aLeftoverThatYieldsForEverIsCancelled() {
        var leftover = new AtomicReference<Job>();
        runTest(() -> leftover.set(CoroutineScope.global().launch(() -> {
            while (true) {
                yieldNow();
            }
        })));
        assertThat(leftover.get().isCancelled()).isTrue();
        assertThat(leftover.get().isCompleted()).isTrue();
    }

    @Test
    void aStuckTestShowsItsTreeAndIsCancelled() {
        assertThatThrownBy(() -> runTest(ofMillis(500), () -> {
                    launch(new CoroutineName("waiter"), () -> trace.addWhenCancelled("child"));
                    CoroutineScope.global().launch(new CoroutineName("stray"), () -> trace.addWhenCancelled("stray"));
                }))
                .isInstanceOf(AssertionError.class)
                .hasMessageContainingAll("did not end within", "waiter", "stray");
        assertThat(trace.events()).containsExactlyInAnyOrder("child@0", "stray@0");
    }

    @Test
    void endlessDelaysHitTheLimit() {
        assertThatThrownBy(() -> runTest(ofMillis(100), () -> {
                    while (true) {
                        delay(1);
                    }
                }))
                .isInstanceOf(AssertionError.class)
                .hasMessageContaining("backgroundScope()");
    }

    @Test
    void theLimitInterruptsABlockingCall() {
        assertThatThrownBy(() -> runTest(ofMillis(300), () -> {
                    try {
                        new CountDownLatch(1).await();
                    } finally {
                        trace.add("interrupted");
                    }
                }))
                .isInstanceOf(AssertionError.class);
        assertThat(trace.events()).containsExactly("interrupted@0");
    }

    @Test
    void theLimitHoldsEvenIfTheBodyCannotBeCancelled() {
        var gate = new Semaphore(0);
        try {
            assertThatThrownBy(() -> runTest(ofMillis(200), gate::acquireUninterruptibly))
                    .isInstanceOf(AssertionError.class)
                    .hasMessageContaining("did not end within");
        } finally {
            gate.release();
        }
    }
}
