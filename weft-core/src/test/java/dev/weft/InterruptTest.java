package dev.weft;

import static dev.weft.Coroutines.awaitCancellation;
import static dev.weft.Coroutines.coroutineScope;
import static dev.weft.Coroutines.currentJob;
import static dev.weft.Coroutines.delay;
import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.nonCancellable;
import static dev.weft.Coroutines.runBlocking;
import static dev.weft.Coroutines.withTimeout;
import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.junit.jupiter.api.Named.named;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketException;
import java.nio.ByteBuffer;
import java.nio.channels.Pipe;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class InterruptTest extends TracedTest {
    static Stream<Named<Action<?>>> blockingCalls() {
        return Stream.of(
                named("sleep", () -> Thread.sleep(NEVER)),
                named("queue", () -> new LinkedBlockingQueue<>().take()),
                named("future", () -> new CompletableFuture<>().get()),
                named("monitor", () -> {
                    var monitor = new Object();
                    synchronized (monitor) {
                        while (true) {
                            monitor.wait();
                        }
                    }
                }),
                named("socket", InterruptTest::readSilentSocket),
                named("socket, with a cleanup that takes the flag", () -> {
                    try {
                        readSilentSocket();
                    } finally {
                        assertThatThrownBy(() -> delay(1)).isInstanceOf(CancelledError.class);
                    }
                }),
                named("channel", () -> {
                    var pipe = Pipe.open();
                    try (var source = pipe.source();
                            var _ = pipe.sink()) {
                        source.read(ByteBuffer.allocate(1));
                    }
                }),
                named("wrapped", () -> {
                    throw new IllegalStateException(new IOException(catchThrowable(TracedTest::blockForever)));
                }),
                named("interrupted I/O", () -> {
                    assertThatThrownBy(TracedTest::blockForever).isInstanceOf(InterruptedException.class);
                    throw new InterruptedIOException();
                }));
    }

    private static void readSilentSocket() throws IOException {
        try (var server = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
                var socket = new Socket(server.getInetAddress(), server.getLocalPort())) {
            throw new AssertionError("read " + socket.getInputStream().read());
        }
    }

    @ParameterizedTest
    @MethodSource("blockingCalls")
    void cancellationEndsABlockingCallWithoutAFailure(Action<?> call) {
        runBlocking(() -> {
            var started = CompletableJob.create();
            var job = launch(Dispatchers.IO, () -> {
                started.complete();
                call.run();
            });
            started.join();
            job.cancelAndJoin();
            assertThat(job.state()).isEqualTo(Job.State.CANCELLED);
        });
    }

    @ParameterizedTest
    @MethodSource("blockingCalls")
    void timeoutEndsABlockingCallAndSparesTheNext(Action<?> call) {
        runBlocking(() -> launch(() -> {
            assertThatThrownBy(() -> withTimeout(ofMillis(20), call)).isInstanceOf(TimedOutException.class);
            Thread.sleep(1);
            log("slept");
        }));
        assertTrace("slept");
    }

    @Test
    void anotherSocketFailureDuringCleanupIsAFailure() {
        var reset = new SocketException("Connection reset");
        assertThatThrownBy(() -> inCancelledCoroutine(() -> {
                    assertThatThrownBy(TracedTest::blockForever).isInstanceOf(InterruptedException.class);
                    throw reset;
                }))
                .hasCause(reset);
    }

    @Test
    void timeoutOnAPlainThreadLeavesNoInterrupt() {
        assertThatThrownBy(() -> withTimeout(ofMillis(5), () -> blockForever())).isInstanceOf(TimedOutException.class);
        withTimeout(ofMillis(5), () -> spinUntil(Thread.currentThread()::isInterrupted));
        assertThat(Thread.interrupted()).isFalse();
    }

    @Test
    void cancellationInterruptsOnlyOnce() {
        runBlocking(() -> launch(() -> {
            currentJob().cancel();
            assertThatThrownBy(TracedTest::blockForever).isInstanceOf(InterruptedException.class);
            currentJob().cancel();
            sleepAndLog("cleanup slept");
        }));
        assertTrace("cleanup slept");
    }

    @Test
    void coroutineCancelledBeforeItsAtomicStartIsInterrupted() {
        inCancelledCoroutine(() -> handled.add(catchThrowable(TracedTest::blockForever)));
        assertThat(handled).singleElement().isInstanceOf(InterruptedException.class);
    }

    @Test
    void nonCancellableHoldsTheInterruptBackUntilItEnds() {
        runBlocking(() -> {
            launch(() -> {
                var job = currentJob();
                nonCancellable(() -> {
                    job.cancel();
                    sleepAndLog("cancelled inside");
                });
                blockForever();
            });
            launch(() -> {
                currentJob().cancel();
                nonCancellable(() -> sleepAndLog("cancelled before"));
                blockForever();
            });
        });
        assertTrace("cancelled inside", "cancelled before");
    }

    private void sleepAndLog(String event) throws InterruptedException {
        Thread.sleep(1);
        log(event);
    }

    @Test
    void interruptNeverReachesTheThreadsNextCoroutine() {
        runBlocking(() -> {
            launch(() -> currentJob().cancel());
            launch(() -> sleepAndLog("after a cancellation"));
            launch(() -> Thread.currentThread().interrupt());
            launch(() -> sleepAndLog("after a bare interrupt"));
        });
        assertTrace("after a cancellation", "after a bare interrupt");
    }

    @Test
    void outerCancellationStillInterruptsAfterAnInnerTimeout() {
        runBlocking(() -> launch(() -> {
            var job = currentJob();
            assertThatThrownBy(() -> withTimeout(ofMillis(5), () -> blockForever()))
                    .isInstanceOf(TimedOutException.class);
            job.cancel();
            handled.add(catchThrowable(TracedTest::blockForever));
        }));
        assertThat(handled).singleElement().isInstanceOf(InterruptedException.class);
    }

    @Test
    void interruptExceptionInAHealthyCoroutineIsAFailure() {
        var failure = new InterruptedIOException();
        assertThatThrownBy(() -> runBlocking(() -> launch(() -> raise(failure))))
                .hasCause(failure);
    }

    @Test
    void unrelatedIoFailureInACancelledCoroutineIsAFailure() {
        assertThatThrownBy(() -> inCancelledCoroutine(() -> raise(checked))).hasCause(checked);
    }

    @Test
    void interruptedRunBlockingFinishesAllCleanupFirst() {
        var caller = Thread.currentThread();
        var thrown = catchThrowable(() -> runBlocking(() -> {
            launch(() -> {
                caller.interrupt();
                cleanUpSlowly("child");
            });
            cleanUpSlowly("body");
        }));
        assertThat(Thread.interrupted()).isTrue();
        assertThat(thrown).isInstanceOf(CancellationException.class);
        assertThat(trace).containsExactlyInAnyOrder("child cleaned up", "body cleaned up");
    }

    @Test
    void runBlockingInterruptedAfterItsBodyCancelsItsChildren() {
        var caller = Thread.currentThread();
        var thrown = catchThrowable(() -> runBlocking(() -> launch(() -> {
            caller.interrupt();
            cleanUpSlowly("child");
        })));
        assertThat(Thread.interrupted()).isTrue();
        assertThat(thrown).isInstanceOf(CancellationException.class);
        assertTrace("child cleaned up");
    }

    private void cleanUpSlowly(String name) {
        try {
            awaitCancellation();
        } finally {
            nonCancellable(() -> {
                delay(5);
                log(name + " cleaned up");
            });
        }
    }

    @Test
    void failingChildInterruptsABlockedOutermostBodyAndLeavesNoInterrupt() {
        assertThatThrownBy(() -> coroutineScope(() -> {
                    launch(() -> raise(first));
                    blockForever();
                }))
                .isSameAs(first)
                .hasNoSuppressedExceptions();
        assertThat(Thread.interrupted()).isFalse();
    }
}
