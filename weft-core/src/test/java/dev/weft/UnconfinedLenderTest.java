package dev.weft;

import static dev.weft.Coroutines.awaitCancellation;
import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.nonCancellable;
import static dev.weft.Coroutines.runBlocking;
import static dev.weft.Coroutines.withContext;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A thread that stands still for an unconfined coroutine, while a wait of its own is open lower on its stack. */
class UnconfinedLenderTest extends TracedTest {
    private final List<String> steps = new CopyOnWriteArrayList<>();
    private final CompletableJob childIsDone = CompletableJob.create();

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2})
    void interruptedCallerGoesOnWhenTheChildThatItCancelsWakesIt(int through) {
        assertThatThrownBy(() -> runBlocking(Dispatchers.UNCONFINED, () -> waitForChildUnderInterrupt(through)))
                .isInstanceOf(CancellationException.class);
        assertThat(Thread.interrupted()).isTrue();
        assertThat(steps).containsExactly("child", "parent");
    }

    @Test
    void interruptedWorkerGoesOnWhenTheChildThatItCancelsWakesIt() {
        assertThatThrownBy(() -> runBlocking(() -> launch(Dispatchers.UNCONFINED, () -> waitForChildUnderInterrupt(0))))
                .hasMessageContaining("Somebody other than Weft interrupted");
        assertThat(steps).containsExactly("child", "parent");
    }

    @Test
    void theSameHoldsOnAnExecutorThatRunsTasksOnItsCaller() {
        Dispatcher direct = Dispatchers.from(Runnable::run);
        Thread own = Thread.currentThread();
        assertThatThrownBy(() -> runBlocking(direct, () -> {
                    launchChild(0);
                    nonCancellable(() -> {
                        launch(Dispatchers.DEFAULT, () -> {
                            spinUntil(() -> own.getState() == Thread.State.WAITING);
                            own.interrupt();
                        });
                        childIsDone.join();
                        steps.add("parent");
                    });
                }))
                .isInstanceOf(CancellationException.class);
        assertThat(Thread.interrupted()).isTrue();
        assertThat(steps).containsExactly("child", "parent");
    }

    /** Wakes the parent through so many undispatched coroutines, each of which stands still for the next. */
    private void wakeParent(int through) {
        if (through == 0) {
            childIsDone.complete();
        } else {
            launch(Start.UNDISPATCHED, () -> wakeParent(through - 1));
        }
    }

    private void launchChild(int through) {
        launch(Start.UNDISPATCHED, () -> {
            try {
                awaitCancellation();
            } finally {
                steps.add("child");
                wakeParent(through);
            }
        });
    }

    private void waitForChildUnderInterrupt(int through) {
        Thread own = Thread.currentThread();
        launchChild(through);
        nonCancellable(() -> {
            launch(own::interrupt); // it gets the turn when this one waits
            childIsDone.join();
            steps.add("parent");
        });
    }

    @Test
    void callerOnABoundThreadGoesOnWhenWhatItServesThereWakesItThroughAChild() {
        assumeTrue(TUNED, "waiting on a bound thread needs the flag");
        var released = CompletableJob.create();
        var ended = CompletableJob.create();
        var executor = Executors.newSingleThreadExecutor();
        try {
            Dispatcher bound = Dispatchers.boundTo(executor);
            runBlocking(bound, () -> steps.add("bound"));
            executor.execute(() -> {
                runBlocking(Dispatchers.UNCONFINED, () -> {
                    launch(Start.UNDISPATCHED, () -> {
                        released.join();
                        steps.add("child");
                        childIsDone.complete();
                    });
                    launch(() -> withContext(bound, () -> released.complete()));
                    childIsDone.join();
                    steps.add("parent");
                });
                ended.complete();
            });
            ended.join();
        } finally {
            executor.shutdown();
        }
        assertThat(steps).containsExactly("bound", "child", "parent");
    }
}
