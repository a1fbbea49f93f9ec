package dev.weft;

import static dev.weft.Coroutines.async;
import static dev.weft.Coroutines.await;
import static dev.weft.Coroutines.awaitAll;
import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.supervisorScope;
import static dev.weft.Coroutines.suspendCancellable;
import static dev.weft.Coroutines.withContext;
import static dev.weft.test.TestCoroutines.runCurrent;
import static dev.weft.test.TestCoroutines.runTest;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weft.channel.Channel;
import dev.weft.channel.ReceiveChannel;
import dev.weft.flow.Flow;
import dev.weft.sync.Mutex;
import dev.weft.test.TestCoroutines;
import java.net.SocketException;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.junit.jupiter.api.Test;

/** Failures that come too late for their caller, or together with another. */
class LeftBehindFailureTest extends TracedTest {
    private final RuntimeException keepsNone = new RuntimeException("keeps none", null, false, false) {};

    private static CompletableFuture<String> unstoppable() {
        return new CompletableFuture<>() {
            @Override
            public boolean cancel(boolean interrupt) {
                return false;
            }
        };
    }

    @Test
    void futureThatCouldNotBeStoppedReportsItsFailure() {
        var future = unstoppable();
        runTest(() -> launch(handler, Start.UNDISPATCHED, () -> await(future)).cancel());
        future.completeExceptionally(first);
        assertThat(handled).containsExactly(first);
    }

    @Test
    void soDoesOneThatACancelledCoroutineAwaits() {
        var future = unstoppable();
        runTest(() -> launch(handler, Start.ATOMIC, () -> await(future)).cancel());
        future.completeExceptionally(first);
        assertThat(handled).containsExactly(first);
    }

    @Test
    void soDoesOneBehindACancelledDeferred() {
        assertThatThrownBy(() -> runTest(() -> {
                    var future = unstoppable();
                    Deferred.from(future).cancel();
                    future.completeExceptionally(first);
                }))
                .isSameAs(first);
    }

    @Test
    void futureThatAnswersTheCancellationOrIsReadOnlyReportsNothing() {
        var answering = unstoppable();
        var shared = new CompletableFuture<String>();
        runTest(() -> {
            launch(handler, Start.UNDISPATCHED, () -> await(answering)).cancel();
            launch(handler, Start.UNDISPATCHED, () -> await(shared.minimalCompletionStage()))
                    .cancel();
        });
        answering.completeExceptionally(new SocketException("Socket closed"));
        shared.completeExceptionally(first);
        assertThat(handled).isEmpty();
    }

    @Test
    void awaitAllThrowsTheOtherFailuresAsSuppressed() {
        runTest(() -> supervisorScope(() -> {
            Deferred<String> one = async(() -> raise(checked));
            Deferred<String> other = async(() -> raise(second));
            assertThatThrownBy(() -> awaitAll(one, other, other)).cause().isSameAs(checked);
        }));
        assertThat(checked.getSuppressed()).containsExactly(second);
    }

    @Test
    void awaitAllAttachesNothingThatTheScopeHasAttached() {
        runTest(() -> {
            var scope = CoroutineScope.create(handler);
            Deferred<String> other = scope.async(Start.UNDISPATCHED, () -> failWhenCancelled(second));
            Deferred<String> third = scope.async(Start.UNDISPATCHED, () -> failWhenCancelled(keepsNone));
            Deferred<String> one = scope.async(() -> raise(first));
            runCurrent();
            assertThatThrownBy(() -> awaitAll(one, other, third)).isSameAs(first);
        });
        assertThat(first.getSuppressed()).containsExactly(second, keepsNone);
    }

    private ReceiveChannel<Integer> failsAfterTwo() {
        ReceiveChannel<Integer> channel = Channel.produce(handler, Channel.buffered(2), out -> {
            out.send(1);
            out.send(2);
            throw first;
        });
        runCurrent();
        return channel;
    }

    @Test
    void supervisedProducerReportsAFailureThatItsReceiverCancelsUnread() {
        runTest(() -> supervisorScope(() -> {
            ReceiveChannel<Integer> channel = failsAfterTwo();
            assertThat(Flow.consumeAsFlow(channel).first()).isEqualTo(1);
            channel.cancel();
        }));
        assertThat(handled).containsExactly(first);
    }

    @Test
    void supervisedProducerReportsNoFailureThatItsReceiverHasMet() {
        runTest(() -> supervisorScope(() -> {
            assertThatThrownBy(failsAfterTwo()::toList).isSameAs(first);
        }));
        assertThat(handled).isEmpty();
    }

    @Test
    void cancellationThatResumesAWaitKeepsWhatFailedToClose() {
        var cancellation = new CancelledError("stopped");
        cancellation.addSuppressed(first);
        assertThatThrownBy(() -> suspendCancellable(wait -> wait.resumeWithException(cancellation)))
                .isInstanceOf(CancellationException.class)
                .hasSuppressedException(first);
    }

    @Test
    void failedRestoreIsReportedIfTheFailureOfTheBodyKeepsNoOther() {
        var key = new CoroutineContext.Key<ThreadContextElement<String>>("broken");
        var broken = new ThreadContextElement<String>() {
            @Override
            public Key<?> key() {
                return key;
            }

            @Override
            public String updateThreadContext() {
                return "before";
            }

            @Override
            public void restoreThreadContext(String previous) {
                throw second;
            }
        };
        assertThatThrownBy(() -> withContext(handler.plus(broken), () -> raise(keepsNone)))
                .isSameAs(keepsNone);
        assertThat(handled).containsExactly(second);
    }

    @Test
    void refusedUnlockIsReportedIfTheFailureOfTheBodyKeepsNoOther() {
        var mutex = new Mutex();
        Action<RuntimeException> body = () -> {
            mutex.unlock();
            throw keepsNone;
        };
        assertThatThrownBy(() -> withContext(handler, () -> mutex.withLock(body)))
                .isSameAs(keepsNone);
        assertThat(handled).singleElement().isInstanceOf(IllegalStateException.class);
    }

    @Test
    void executorThatThrowsAfterItHasServedTheTurnIsReported() {
        Executor broken = task -> {
            task.run();
            throw first;
        };
        assertThatThrownBy(() -> runTest(() -> TestCoroutines.realTime(
                        () -> launch(Dispatchers.from(broken), () -> {}).join())))
                .isSameAs(first);
    }
}
