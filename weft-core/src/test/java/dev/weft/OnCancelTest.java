package dev.weft;

import static dev.weft.Coroutines.awaitCancellation;
import static dev.weft.Coroutines.coroutineScope;
import static dev.weft.Coroutines.currentJob;
import static dev.weft.Coroutines.currentScope;
import static dev.weft.Coroutines.delay;
import static dev.weft.Coroutines.ensureActive;
import static dev.weft.Coroutines.isActive;
import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.onCancel;
import static dev.weft.Coroutines.runBlocking;
import static dev.weft.Coroutines.suspendCancellable;
import static dev.weft.Coroutines.uninterrupted;
import static dev.weft.Coroutines.withContext;
import static dev.weft.Coroutines.withTimeout;
import static dev.weft.Coroutines.withTimeoutOrNull;
import static dev.weft.test.TestCoroutines.runTest;
import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class OnCancelTest extends TracedTest {
    private final CountDownLatch begun = new CountDownLatch(1);
    private final CountDownLatch aborted = new CountDownLatch(1);

    /** Runs the body in a child, and cancels that once the body has counted {@link #begun} down. */
    private void cancelOnceBegun(CoroutineContext context, Action<?> body) throws InterruptedException {
        withContext(handler, () -> {
            var job = launch(context, body);
            begun.await();
            job.cancelAndJoin();
            log(job.state().name());
        });
    }

    private void callUntilAborted() throws InterruptedException {
        begun.countDown();
        aborted.await();
    }

    @ParameterizedTest
    @MethodSource("dispatchers")
    void hookTakesThePlaceOfTheInterruptAndHasEndedOnReturn(Dispatcher dispatcher) throws InterruptedException {
        var answered = new CountDownLatch(1);
        cancelOnceBegun(Dispatchers.IO, () -> {
            Thread own = Thread.currentThread();
            try {
                withContext(
                        dispatcher,
                        () -> onCancel(
                                () -> {
                                    aborted.countDown();
                                    answered.await();
                                    log("hook on another thread " + !own.equals(Thread.currentThread()));
                                },
                                () -> {
                                    callUntilAborted();
                                    log("interrupted " + own.isInterrupted());
                                    answered.countDown();
                                    throw first;
                                }));
            } finally {
                log("left");
            }
        });
        assertTrace("interrupted false", "hook on another thread true", "left", "CANCELLED");
    }

    @Test
    void hookEndsACallOnABoundThread() throws InterruptedException {
        try (var bound = Dispatchers.newSingleThread("bound")) {
            cancelOnceBegun(bound, () -> onCancel(aborted::countDown, this::callUntilAborted));
        }
        assertTrace("CANCELLED");
    }

    @Test
    void hookEndsASocketReadOnAPlatformThread() throws IOException {
        try (var server = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
                var socket = new Socket(server.getInetAddress(), server.getLocalPort())) {
            InputStream in = socket.getInputStream();
            assertThatThrownBy(() -> withTimeout(ofMillis(20), () -> onCancel(socket::close, () -> in.read())))
                    .isInstanceOf(TimedOutException.class)
                    .hasNoSuppressedExceptions();
        }
    }

    @Test
    void whatAnAbortedCallReturnsIsDropped() throws InterruptedException {
        cancelOnceBegun(
                Dispatchers.IO,
                () -> log(onCancel(aborted::countDown, () -> {
                    callUntilAborted();
                    return "half an answer";
                })));
        assertTrace("CANCELLED");
    }

    @Test
    void answerFromANestedScopeFunctionCountsAsCancellation() throws InterruptedException {
        cancelOnceBegun(
                Dispatchers.IO,
                () -> onCancel(
                        aborted::countDown,
                        () -> withTimeout(NEVER, () -> {
                            callUntilAborted();
                            throw checked;
                        })));
        assertTrace("CANCELLED");
    }

    @Test
    void childrenOfTheBodyAreInterruptedAsUsual() throws InterruptedException {
        cancelOnceBegun(Dispatchers.IO, () -> onCancel(() -> {}, () -> launch(this::callUntilAborted)));
        assertTrace("CANCELLED");
    }

    @Test
    void hookNeverRunsIfTheBodyEndsFirstOrNeverBegins() {
        runTest(() -> {
            Action<?> hook = () -> log("hook");
            launch(() -> {
                log(onCancel(hook, () -> "value"));
                assertThatThrownBy(() -> onCancel(hook, () -> raise(checked))).isSameAs(checked);
                currentJob().cancel();
                onCancel(hook, () -> log("begun"));
            });
        });
        assertTrace("value");
    }

    @Test
    void hookRunsAtTheVirtualInstantOfTheCancellation() {
        runTest(() -> {
            launch(() -> {
                delay(11);
                logTime("later");
            });
            withTimeoutOrNull(ofMillis(10), () -> onCancel(() -> log("hook"), () -> awaitCancellation()));
            logTime("timed out");
        });
        assertTrace("hook", "timed out at 10 ms", "later at 11 ms");
    }

    @Test
    void failureOfTheHookGoesToTheHandler() throws InterruptedException {
        cancelOnceBegun(
                Dispatchers.IO,
                () -> onCancel(
                        () -> {
                            aborted.countDown();
                            throw checked;
                        },
                        this::callUntilAborted));
        assertThat(handled).containsExactly(checked);
        assertTrace("CANCELLED");
    }

    @Test
    void uninterruptedSparesTheBodyAndItsChildrenButEndsTheirWaits() {
        runBlocking(() -> launch(() -> {
            Job job = currentJob();
            uninterrupted(() -> {
                launch(Start.ATOMIC, () -> withoutInterrupt("child"));
                job.cancel();
                withoutInterrupt("body");
            });
            log("went on");
        }));
        assertTrace("body slept", "child slept");
    }

    private void withoutInterrupt(String name) throws InterruptedException {
        Thread.sleep(1);
        log(name + " slept");
        delay(NEVER);
    }

    @Test
    void timeoutLeavesASharedFileOpenUnderUninterrupted(@TempDir Path folder) throws IOException {
        try (var file = FileChannel.open(folder.resolve("db"), StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
            Action<IOException> write = () -> {
                while (isActive()) {
                    file.write(ByteBuffer.allocate(1), 0);
                }
                file.write(ByteBuffer.allocate(1), 0);
                ensureActive();
            };
            assertThatThrownBy(() -> withTimeout(ofMillis(10), () -> uninterrupted(write)))
                    .isInstanceOf(TimedOutException.class);
            assertThatThrownBy(() -> uninterrupted(() -> withTimeout(ofMillis(10), write)))
                    .isInstanceOf(TimedOutException.class);
            assertThat(file.isOpen()).isTrue();
        }
    }

    @Test
    void callbackHookWorksWhileItsBlockIsStillRunning() throws InterruptedException {
        cancelOnceBegun(
                Dispatchers.IO,
                () -> suspendCancellable(wait -> {
                    wait.invokeOnCancellation(aborted::countDown);
                    begun.countDown();
                    awaitUninterruptibly(aborted);
                    log("accepted " + wait.resumeWithException(checked));
                }));
        assertTrace("accepted false", "CANCELLED");
    }

    @Test
    void timeoutRunsACallbackHookThoughItsBlockOrItsDispatcherIsBlocked() {
        assertThatThrownBy(() -> withTimeout(
                        ofMillis(20),
                        () -> suspendCancellable(wait -> {
                            wait.invokeOnCancellation(aborted::countDown);
                            awaitUninterruptibly(aborted);
                        })))
                .isInstanceOf(TimedOutException.class);

        var released = new CountDownLatch(1);
        runBlocking(() -> {
            var scope = currentScope();
            assertThatThrownBy(() -> withTimeout(
                            ofMillis(20),
                            () -> suspendCancellable(wait -> {
                                wait.invokeOnCancellation(released::countDown);
                                scope.launch(() -> released.await());
                            })))
                    .isInstanceOf(TimedOutException.class);
        });
    }

    @Test
    void callbackHookThatNeedsALockOfItsBlockHoldsUpNeitherCancellerNorInterrupt() throws InterruptedException {
        var stream = new Object();
        cancelOnceBegun(
                Dispatchers.IO,
                () -> suspendCancellable(wait -> {
                    wait.invokeOnCancellation(() -> {
                        synchronized (stream) {
                            log("closed");
                        }
                    });
                    synchronized (stream) {
                        callUntilAborted();
                    }
                }));
        assertTrace("closed", "CANCELLED");
    }

    @Test
    void failureOfAChildInANestedScopeIsNoAnswerToTheHook() {
        runTest(() -> {
            for (Exception bug : List.of(first, checked)) {
                Action<?> child = () -> {
                    try (AutoCloseable _ = () -> raise(bug)) {
                        awaitCancellation();
                    }
                };
                Action<?> body = () -> withContext(Dispatchers.IO, () -> coroutineScope(() -> launch(child)));
                Throwable thrown = catchThrowable(() -> withTimeout(ofMillis(10), () -> onCancel(() -> {}, body)));
                assertThat(thrown instanceof CompletionException ? thrown.getCause() : thrown)
                        .isSameAs(bug);
            }
        });
    }

    @Test
    void everyHookOfABurstRunsOnceOnACleanThread() throws InterruptedException {
        int count = 2_000;
        var waiting = new CountDownLatch(count);
        var runs = new AtomicInteger();
        var runsOnThread = ThreadLocal.withInitial(AtomicInteger::new);
        Action<?> hook = () -> runs.addAndGet(runsOnThread.get().incrementAndGet());
        try (var scope = CoroutineScope.create()) {
            for (int i = 0; i < count; i++) {
                scope.launch(() -> onCancel(hook, () -> {
                    waiting.countDown();
                    awaitCancellation();
                }));
            }
            waiting.await();
        }
        assertThat(runs).hasValue(count);
    }
}
