package dev.weft.test;

import static dev.weft.Coroutines.coroutineScope;
import static dev.weft.Coroutines.delay;
import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.nonCancellable;
import static dev.weft.Coroutines.suspendCancellable;
import static dev.weft.test.TestCoroutines.cancelSomewhere;
import static dev.weft.test.TestCoroutines.exploreCancellations;
import static dev.weft.test.TestCoroutines.replayCancellation;
import static dev.weft.test.TestCoroutines.runTest;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weft.Action;
import dev.weft.CompletableDeferred;
import dev.weft.ThrowingConsumer;
import dev.weft.channel.Channel;
import dev.weft.sync.Mutex;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class ExploreCancellationsTest {
    private final List<String> runs = new ArrayList<>();

    /** Notes for each run what the block wrote, and whether it was cancelled. */
    private void explore(ThrowingConsumer<StringBuilder, RuntimeException> block) {
        exploreCancellations(() -> {
            var steps = new StringBuilder();
            delay(1);
            boolean cancelled = cancelSomewhere(() -> block.accept(steps));
            delay(1);
            runs.add(steps + (cancelled ? " cancelled" : " whole"));
        });
    }

    @Test
    void runsOnceUndisturbedAndOnceForEachWaitOfTheBlock() {
        explore(steps -> {
            var channel = Channel.<String>buffered(1);
            steps.append('a');
            delay(10);
            steps.append('b');
            channel.send("c"); // it does not have to wait
            steps.append(channel.receive());
        });

        assertThat(runs).containsExactly("abc whole", "a cancelled", "ab cancelled", "ab cancelled");
    }

    @Test
    void cancelsAtTheWaitsOfChildrenAndReturnsAfterTheirCleanup() {
        explore(steps -> launch(() -> {
            try {
                delay(10);
                steps.append("work ");
            } finally {
                nonCancellable(() -> delay(10));
                steps.append("cleanup");
            }
        }));

        assertThat(runs).containsExactly("work cleanup whole", "cleanup cancelled", "work cleanup cancelled");
    }

    @Test
    void aWaitThatSuspendsIsCancelledWhileItDoes() {
        explore(steps -> suspendCancellable(call -> {
            steps.append("asked");
            call.invokeOnCancellation(() -> steps.append(", withdrawn"));
            TestCoroutines.backgroundScope().launch(() -> call.resume("answer"));
        }));

        assertThat(runs).containsExactly("asked whole", "asked, withdrawn cancelled");
    }

    @Test
    void theFirstFailureNamesItsWaitAndCanBeReplayed() {
        var line = new AtomicInteger();
        Action<RuntimeException> leaky = () -> {
            var mutex = new Mutex();
            cancelSomewhere(() -> {
                mutex.lock();
                line.set(new Throwable().getStackTrace()[0].getLineNumber() + 1);
                delay(10);
                mutex.unlock();
            });
            assertThat(mutex.isLocked()).as("still locked").isFalse();
        };

        assertThatThrownBy(() -> exploreCancellations(leaky))
                .isInstanceOf(AssertionError.class)
                .hasMessageStartingWith(
                        "Failed when cancelled at ExploreCancellationsTest.java:%s, wait 2 of 2; replayCancellation(2, body)",
                        line.get())
                .cause()
                .hasMessageContaining("still locked");
        assertThatThrownBy(() -> replayCancellation(2, leaky)).hasMessageStartingWith("[still locked]");
        replayCancellation(1, leaky);
        assertThatThrownBy(() -> replayCancellation(3, leaky)).hasMessageContaining("reaches only 2");
    }

    @Test
    void aFailureOfTheBlockOrOfItsCleanupIsNotTakenForTheCancellation() {
        assertThatThrownBy(() -> exploreCancellations(() -> cancelSomewhere(() -> {
                    throw new IOException("broken");
                })))
                .hasMessageStartingWith("Failed with no cancellation")
                .hasCauseInstanceOf(IOException.class);
        assertThatThrownBy(() -> exploreCancellations(() -> cancelSomewhere(() -> {
                    CompletableDeferred<String> reply = CompletableDeferred.create();
                    try {
                        delay(10);
                        reply.complete("done");
                    } finally {
                        reply.cancel();
                        nonCancellable(() -> reply.await());
                    }
                })))
                .hasMessageStartingWith("Failed when cancelled at")
                .hasCauseInstanceOf(CancellationException.class);
    }

    @Test
    void eachOfSeveralBlocksIsCancelledAlone() {
        exploreCancellations(() -> coroutineScope(() -> {
            runs.add(cancelSomewhere(() -> delay(1)) + " " + cancelSomewhere(() -> delay(1)));
        }));

        assertThat(runs).containsExactly("false false", "true false", "false true");
    }

    @Test
    void refusesATestThatCouldNeverBeCancelled() {
        assertThatThrownBy(() -> exploreCancellations(() -> delay(1)))
                .isInstanceOf(IllegalStateException.class)
                .hasMessageContaining("never called cancelSomewhere");
        assertThatThrownBy(() -> runTest(() -> cancelSomewhere(() -> delay(1))))
                .isInstanceOf(IllegalStateException.class)
                .hasMessageContaining("outside exploreCancellations");
    }
}
