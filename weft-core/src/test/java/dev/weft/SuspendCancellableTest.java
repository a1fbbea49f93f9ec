package dev.weft;

import static dev.weft.Coroutines.async;
import static dev.weft.Coroutines.currentJob;
import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.runBlocking;
import static dev.weft.Coroutines.suspendCancellable;
import static dev.weft.test.TestCoroutines.runTest;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.util.concurrent.CompletionException;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class SuspendCancellableTest extends TracedTest {
    private final AtomicReference<CancellableContinuation<String>> pending = new AtomicReference<>();

    private Job launchWaiter() {
        return launch(
                Start.UNDISPATCHED,
                () -> log(suspendCancellable(wait -> {
                    wait.invokeOnCancellation(() -> log("hook"));
                    pending.set(wait);
                })));
    }

    @Test
    void resumingBeforeTheWaitStartsDoesNotSuspend() {
        runTest(() -> {
            launch(() -> log("queued"));
            log(suspendCancellable(wait -> wait.resume("early")));
        });
        assertTrace("early", "queued");
    }

    @Test
    void anyThreadMayResumeAnyThread() {
        Supplier<String> call =
                () -> suspendCancellable(wait -> Thread.ofPlatform().start(() -> wait.resume("value")));
        log(call.get());
        runBlocking(() -> launch(() -> log(call.get())));
        assertTrace("value", "value");
    }

    @Test
    void resumingWithAFailureThrowsIt() {
        assertThatThrownBy(() -> suspendCancellable(wait -> wait.resumeWithException(first)))
                .isSameAs(first);
        assertThatThrownBy(() -> suspendCancellable(wait -> wait.resumeWithException(checked)))
                .isInstanceOf(CompletionException.class)
                .hasCause(checked);
    }

    @Test
    void secondResumeIsRefused() {
        runTest(() -> {
            launchWaiter();
            assertThat(pending.get().isActive()).isTrue();
            assertThat(pending.get().resume("once")).isTrue();
            assertThat(pending.get().isActive()).isFalse();
            assertThatIllegalStateException().isThrownBy(() -> pending.get().resume("twice"));
            assertThatIllegalStateException().isThrownBy(() -> pending.get().resumeWithException(first));
        });
        assertTrace("once");
    }

    @Test
    void cancellationRunsTheHookOnceAndRefusesALateValue() {
        runTest(() -> {
            var job = launchWaiter();
            job.cancel();
            job.cancelAndJoin();
            assertThat(pending.get().isActive()).isFalse();
            assertThat(pending.get().resume("late")).isFalse();
        });
        assertTrace("hook");
    }

    @Test
    void valueThatTheCancelledWaiterNeverSeesIsDiscarded() {
        runTest(() -> {
            var job = launchWaiter();
            pending.get().resume("resource", value -> log("discarded " + value));
            job.cancel();
        });
        assertThat(trace).containsOnlyOnce("discarded resource").doesNotContain("resource");
    }

    @Test
    void hookRegisteredAfterCancellationStillRuns() {
        runTest(() -> launch(() -> {
            var job = currentJob();
            suspendCancellable(wait -> {
                job.cancel();
                wait.invokeOnCancellation(() -> log("hook"));
            });
        }));
        assertTrace("hook");
    }

    @Test
    void throwingRegistrationLeavesTheCoroutineUsable() {
        runTest(() -> {
            assertThatThrownBy(() -> suspendCancellable(wait -> raise(first))).isSameAs(first);
            log(async(() -> "next wait").await());
        });
        assertTrace("next wait");
    }

    @Test
    void throwingHookIsNotLostAndStopsNoCancellation() {
        var thrown = catchThrowable(() -> runBlocking(
                handler,
                () -> launch(Start.UNDISPATCHED, () -> {
                            launchWaiting("child");
                            suspendCancellable(wait -> wait.invokeOnCancellation(() -> raise(first)));
                        })
                        .cancel()));
        assertThat(Stream.concat(Stream.ofNullable(thrown), handled.stream())).containsExactly(first);
        assertTrace("child cancelled");
    }
}
