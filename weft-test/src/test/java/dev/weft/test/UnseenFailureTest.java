package dev.weft.test;

import static dev.weft.Coroutines.nonCancellable;
import static dev.weft.test.TestCoroutines.backgroundScope;
import static dev.weft.test.TestCoroutines.runTest;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weft.CompletableDeferred;
import dev.weft.Start;
import dev.weft.flow.Flow;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.Consumer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Failures that a test which fails for another reason has not been given. */
class UnseenFailureTest {
    private final RuntimeException failure = new IllegalStateException("failure");
    private final RuntimeException keepsNone = new RuntimeException("keeps none", null, false, false) {};
    private final BlockingQueue<Throwable> reported = new LinkedBlockingQueue<>();
    private final Thread.UncaughtExceptionHandler before = Thread.getDefaultUncaughtExceptionHandler();

    @BeforeEach
    void watchUncaught() {
        Thread.setDefaultUncaughtExceptionHandler((_, thrown) -> reported.add(thrown));
    }

    @AfterEach
    void stopWatching() {
        Thread.setDefaultUncaughtExceptionHandler(before);
    }

    private Flow<Integer> failsAfter(int count) {
        return Flow.flow(out -> {
            out.emitAll(Flow.range(0, count));
            throw failure;
        });
    }

    @Test
    void probeAttachesTheFailureThatItsBlockHasNotReached() {
        assertThatThrownBy(() -> runTest(() -> FlowProbe.test(failsAfter(1), FlowProbe::awaitComplete)))
                .hasMessage("Expected completion, but got item 0")
                .hasSuppressedException(failure);
    }

    @Test
    void probeAttachesNoFailureThatItsBlockHasHadOrIgnored() {
        List<Consumer<FlowProbe<Integer>>> ways = List.of(FlowProbe::awaitFailure, FlowProbe::cancelAndIgnoreRemaining);
        for (var way : ways) {
            assertThatThrownBy(() -> runTest(() -> FlowProbe.test(failsAfter(0), probe -> {
                        way.accept(probe);
                        probe.awaitItem();
                    })))
                    .isInstanceOf(AssertionError.class)
                    .hasNoSuppressedExceptions();
        }
    }

    @Test
    void probeNamesAFailureThatFoundItsBacklogFull() {
        assertThatThrownBy(() -> runTest(() -> FlowProbe.test(failsAfter(10_000), _ -> {})))
                .hasMessageStartingWith("Unconsumed events")
                .cause()
                .isSameAs(failure);
    }

    @Test
    void backgroundFailureIsReportedIfTheVerdictKeepsNoOther() {
        assertThatThrownBy(() -> runTest(() -> {
                    backgroundScope().async(() -> failsAfter(0).toList()).join();
                    throw keepsNone;
                }))
                .isSameAs(keepsNone);
        assertThat(reported).containsExactly(failure);
    }

    @Test
    void backgroundFailureIsReportedAfterTheTestWasGivenUp() throws InterruptedException {
        CompletableDeferred<Boolean> release = CompletableDeferred.create();
        Thread watcher = Thread.currentThread();
        assertThatThrownBy(() -> runTest(() -> {
                    var _ = backgroundScope().async(Start.UNDISPATCHED, () -> {
                        nonCancellable(release::join);
                        throw failure;
                    });
                    watcher.interrupt();
                }))
                .isInstanceOf(CancellationException.class);
        assertThat(Thread.interrupted()).isTrue();
        release.complete(true);
        assertThat(reported.take()).isSameAs(failure);
    }
}
