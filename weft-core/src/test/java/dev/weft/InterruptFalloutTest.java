package dev.weft;

import static dev.weft.Coroutines.coroutineScope;
import static dev.weft.Coroutines.delay;
import static dev.weft.Coroutines.ensureActive;
import static dev.weft.Coroutines.isActive;
import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.nonCancellable;
import static dev.weft.Coroutines.supervisorScope;
import static dev.weft.Coroutines.uninterrupted;
import static dev.weft.Coroutines.withContext;
import static dev.weft.Coroutines.withTimeout;
import static dev.weft.Coroutines.withTimeoutOrNull;
import static dev.weft.Coroutines.yieldNow;
import static dev.weft.test.TestCoroutines.runTest;
import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchIOException;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.junit.jupiter.api.Named.named;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.SocketException;
import java.nio.ByteBuffer;
import java.nio.channels.AsynchronousCloseException;
import java.nio.channels.FileChannel;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.sql.SQLTransientConnectionException;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.stream.Stream;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.SSLSocketFactory;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What comes out when an interrupt has broken something that the cleanup, or a sibling, still uses. */
class InterruptFalloutTest extends TracedTest {
    private final RuntimeException rollbackFailed =
            new IllegalStateException("rollback failed", new SQLTransientConnectionException("closed"));

    private static void blockThenThrow(RuntimeException failure) {
        assertThatThrownBy(TracedTest::blockForever).isInstanceOf(InterruptedException.class);
        throw failure;
    }

    private static IOException handshakeOnClosedSocket() throws IOException {
        try (var server = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            var socket = (SSLSocket)
                    SSLSocketFactory.getDefault().createSocket(server.getInetAddress(), server.getLocalPort());
            socket.close();
            return catchIOException(socket::startHandshake);
        }
    }

    static Stream<Exception> closings() throws IOException {
        return Stream.of(
                handshakeOnClosedSocket(),
                new java.nio.channels.ClosedChannelException(),
                new AsynchronousCloseException(),
                new SocketException("Socket closed"),
                new UncheckedIOException(new SocketException("Socket is closed")));
    }

    @ParameterizedTest
    @MethodSource("closings")
    void closedChannelCountsAsCancellationOnlyInACancelledJob(Exception closed) {
        runTest(() -> {
            var thrown = launch(Start.UNDISPATCHED, () -> {
                assertThatThrownBy(() -> delay(NEVER)).isInstanceOf(CancelledError.class);
                throw closed;
            });
            var suppressed = launch(Start.UNDISPATCHED, () -> {
                try (AutoCloseable _ = () -> raise(closed)) {
                    uninterrupted(() -> delay(NEVER));
                }
            });
            thrown.cancelAndJoin();
            suppressed.cancelAndJoin();
            assertThat(List.of(thrown.state(), suppressed.state())).containsOnly(Job.State.CANCELLED);
            assertThatThrownBy(() -> coroutineScope(() -> raise(closed))).isSameAs(closed);
        });
    }

    @Test
    void childrenThatShareAChannelTimeOutTogether() throws IOException {
        try (var server = ServerSocketChannel.open().bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0))) {
            for (int round = 0; round < 20; round++) {
                try (var channel = SocketChannel.open(server.getLocalAddress());
                        var _ = server.accept()) {
                    assertThatThrownBy(() -> withTimeout(ofMillis(5), () -> {
                                launch(() -> channel.read(ByteBuffer.allocate(1)));
                                launch(() -> {
                                    while (true) {
                                        channel.write(ByteBuffer.allocate(1 << 16));
                                    }
                                });
                            }))
                            .isInstanceOf(TimedOutException.class);
                }
            }
        }
    }

    @Test
    void fileLockThatCannotBeReleasedFailsNobody(@TempDir Path folder) {
        coroutineScope(() -> {
            var locked = CompletableJob.create();
            var writer = launch(() -> {
                try (var file = FileChannel.open(
                                folder.resolve("log"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
                        var _ = file.lock()) {
                    locked.complete();
                    while (true) {
                        file.write(ByteBuffer.allocate(1), 0);
                    }
                }
            });
            locked.join();
            writer.cancelAndJoin();
            log(writer.state() + ", parent active " + isActive());
        });
        assertTrace("CANCELLED, parent active true");
    }

    static Stream<Named<Consumer<Runnable>>> placesUnderATimeout() {
        return Stream.of(
                named("the body", Runnable::run),
                named("a scope function", call -> withContext(Dispatchers.IO, call::run)),
                named("a child", call -> launch(Start.ATOMIC, call::run)),
                named("a supervised child", call -> supervisorScope(() -> launch(Start.ATOMIC, call::run))),
                named("a later timeout", call -> withTimeout(NEVER, call::run)));
    }

    @ParameterizedTest
    @MethodSource("placesUnderATimeout")
    void failedRollbackIsSuppressedUnderTheTimeout(Consumer<Runnable> place) {
        assertThatThrownBy(() -> expireOnceBlocked(begun -> place.accept(() -> {
                    begun.run();
                    blockThenThrow(rollbackFailed);
                })))
                .isInstanceOfSatisfying(
                        TimedOutException.class,
                        timeout -> assertThat(timeout.getSuppressed()).containsExactly(rollbackFailed));
    }

    @Test
    void rollbackOutsideTheScopeThatWasInterruptedIsSuppressedToo() {
        assertThatThrownBy(() -> expireOnceBlocked(begun -> {
                    try (AutoCloseable _ = () -> raise(checked)) {
                        withContext(Dispatchers.IO, () -> {
                            begun.run();
                            blockForever();
                        });
                    }
                }))
                .isInstanceOf(TimedOutException.class)
                .hasSuppressedException(checked);
    }

    @Test
    void bugInTheCleanupOfAnInterruptedJobIsStillAFailure() {
        assertThatThrownBy(() -> expireOnceBlocked(begun -> {
                    begun.run();
                    blockThenThrow(first);
                }))
                .isSameAs(first);
    }

    @Test
    void failedRollbackIsReportedIfABugThatKeepsNothingReplacesTheTimeout() {
        var bare = new RuntimeException("bare", null, false, false) {};
        var clock = new HandClock();
        Action<Exception> body = () -> {
            launch(Start.UNDISPATCHED, () -> failWhenCancelled(bare));
            clock.advance(ofMillis(1));
            blockThenThrow(rollbackFailed);
        };
        assertThatThrownBy(() -> clock.run(() -> withContext(handler, () -> withTimeout(ofMillis(1), body))))
                .isSameAs(bare);
        assertThat(handled).containsExactly(rollbackFailed);
    }

    @Test
    void ioFailureOfAJobThatWasNotInterruptedIsStillAFailure() {
        runTest(() -> {
            assertThatThrownBy(() -> withTimeout(ofMillis(5), () -> failWhenCancelled(rollbackFailed)))
                    .isSameAs(rollbackFailed);
        });
    }

    static Stream<Named<Consumer<Runnable>>> placesThatNoInterruptReaches() {
        Action<RuntimeException> wait = () -> delay(NEVER);
        return Stream.of(
                named(
                        "nonCancellable",
                        failing -> nonCancellable(() -> {
                            delay(10);
                            failing.run();
                        })),
                named("uninterrupted", failing -> uninterrupted(() -> failAfter(wait, failing))),
                named("a wait in a scope function", failing -> coroutineScope(() -> failAfter(wait, failing))),
                named("a wait in its child", failing -> coroutineScope(() -> launch(() -> failAfter(wait, failing)))));
    }

    private static void failAfter(Action<RuntimeException> wait, Runnable failing) {
        assertThatThrownBy(wait::run).isInstanceOf(CancelledError.class);
        failing.run();
    }

    @ParameterizedTest
    @MethodSource("placesThatNoInterruptReaches")
    void ioFailureStaysAFailureOnItsWayOutThroughCancelledScopes(Consumer<Runnable> place) {
        runTest(() -> {
            Action<?> body = () -> {
                try {
                    coroutineScope(() -> place.accept(() -> raise(rollbackFailed)));
                } finally {
                    nonCancellable(() -> withTimeoutOrNull(ofMillis(1), () -> waitUntilCancelled("cleanup")));
                }
            };
            assertThatThrownBy(() -> withTimeout(ofMillis(5), body)).isSameAs(rollbackFailed);
        });
    }

    @Test
    void rollbackInsideNonCancellableIsSuppressedToo() {
        assertThatThrownBy(() -> expireOnceBlocked(begun -> {
                    begun.run();
                    assertThatThrownBy(TracedTest::blockForever).isInstanceOf(InterruptedException.class);
                    nonCancellable(() -> withContext(Dispatchers.IO, () -> raise(rollbackFailed)));
                }))
                .isInstanceOf(TimedOutException.class)
                .hasSuppressedException(rollbackFailed);
    }

    @Test
    void ioFailureAfterAPlainCancellationIsStillAFailure() {
        assertThatThrownBy(() -> withTimeout(NEVER, () -> inCancelledCoroutine(() -> blockThenThrow(rollbackFailed))))
                .isSameAs(rollbackFailed);
    }

    /** Runs the body under a timeout that expires once the body says that it is about to block, and not before. */
    private static void expireOnceBlocked(ThrowingConsumer<Runnable, ?> body) throws Exception {
        var clock = new HandClock();
        clock.run(() -> withTimeout(ofMillis(1), () -> body.accept(() -> clock.advance(ofMillis(1)))));
    }

    @ParameterizedTest
    @MethodSource("dispatchers")
    void strangersInterruptFailsTheCoroutineVisibly(Dispatcher dispatcher) {
        List<Action<?>> waits = List.of(() -> delay(NEVER), () -> yieldNow(), () -> ensureActive());
        for (Action<?> wait : waits) {
            assertThatThrownBy(() -> withContext(
                            dispatcher,
                            () -> launch(() -> {
                                var task = new AtomicReference<FutureTask<Boolean>>();
                                task.set(new FutureTask<>(() -> task.get().cancel(true)));
                                task.get().run();
                                wait.run();
                                log("went on");
                            })))
                    .isInstanceOf(CancellationException.class)
                    .hasMessageContaining("interrupted");
        }
        assertTrace();
    }

    private static void wrapCancellation(Action<Exception> body) throws Exception {
        try {
            body.run();
        } catch (CancelledError cancelled) {
            cancelled.addSuppressed(new CancellationException());
            throw new IllegalStateException("could not begin", cancelled);
        }
    }

    @Test
    void cancellationThatTheProgramWrappedIsAFailure() {
        runTest(() -> assertThatThrownBy(() -> withTimeout(ofMillis(1), () -> {
                    throw new IllegalStateException("wrapped", catchThrowable(() -> delay(NEVER)));
                }))
                .hasMessage("wrapped"));
    }

    @Test
    void cancellationThatAFrameworkWrappedIsStillCancellation() {
        runTest(() -> assertThatThrownBy(() -> withTimeout(ofMillis(1), () -> wrapCancellation(() -> delay(NEVER))))
                .isInstanceOf(TimedOutException.class));
    }

    @Test
    void wrappedCancellationKeepsWhatFailedToClose() {
        var closeFailed = new IllegalArgumentException("close failed");
        Action<Exception> body = () -> {
            try (AutoCloseable _ = () -> {
                throw closeFailed;
            }) {
                delay(NEVER);
            }
        };
        runTest(() -> assertThatThrownBy(() -> withTimeout(ofMillis(1), () -> wrapCancellation(body)))
                .isSameAs(closeFailed));
    }

    @Test
    void strangersInterruptOfAWaitingCoroutineReachesTheHandler() {
        try (var scope = CoroutineScope.supervised(handler)) {
            var thread = new CompletableFuture<Thread>();
            var job = scope.launch(Start.UNDISPATCHED, () -> {
                thread.complete(Thread.currentThread());
                waitUntilCancelled("waiter");
            });
            thread.join().interrupt();
            job.join();
            assertThat(job.state()).isEqualTo(Job.State.FAILED);
        }
        assertThat(handled).singleElement().isInstanceOf(CancellationException.class);
        assertTrace("waiter cancelled");
    }
}
