package dev.weft;

import static dev.weft.Coroutines.awaitCancellation;
import static dev.weft.Coroutines.coroutineScope;
import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.nonCancellable;
import static dev.weft.Coroutines.supervisorScope;
import static dev.weft.Coroutines.withContext;
import static dev.weft.Coroutines.withTimeout;
import static dev.weft.Coroutines.withTimeoutOrNull;
import static dev.weft.test.TestCoroutines.runTest;
import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Named.named;

import dev.weft.channel.Channel;
import dev.weft.flow.Flow;
import java.io.IOException;
import java.net.ConnectException;
import java.net.SocketException;
import java.net.SocketTimeoutException;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.sql.SQLException;
import java.time.Duration;
import java.util.concurrent.CancellationException;
import java.util.concurrent.SynchronousQueue;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Failures that no caller is there to catch. */
class LostFailureTest extends TracedTest {
    private static final Duration SOON = ofMillis(5);

    private static Boolean blockThenThrow(Exception inCleanup) throws Exception {
        try {
            blockForever();
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
        }
        throw inCleanup;
    }

    static Stream<Exception> failuresOfCleanup() {
        return Stream.of(
                new IOException("disk full"),
                new SQLException("cannot roll back"),
                new SocketTimeoutException("no answer to the logout"),
                new SocketException("Broken pipe"),
                new ConnectException("refused"));
    }

    @ParameterizedTest
    @MethodSource("failuresOfCleanup")
    void failedCleanupIsAttachedToATimeoutOrReported(Exception failure) throws Exception {
        withContext(handler, () -> {
            assertThatThrownBy(() -> withTimeout(SOON, () -> blockThenThrow(failure)))
                    .isInstanceOfSatisfying(
                            TimedOutException.class,
                            timeout -> assertThat(timeout.getSuppressed()).containsExactly(failure));
            assertThat(handled).isEmpty();
            assertThat(withTimeoutOrNull(SOON, () -> blockThenThrow(failure))).isNull();
        });
        assertThat(handled).containsExactly(failure);
    }

    @Test
    void unknownOutcomeComesOutInPlaceOfTheTimeout() {
        var unknown = new SQLException(new OutcomeUnknownException("no answer", new SocketException("Socket closed")));
        assertThatThrownBy(() -> withTimeoutOrNull(ofMillis(100), () -> blockThenThrow(unknown)))
                .isSameAs(unknown);
        assertThat(OutcomeUnknownException.isIn(unknown)).isTrue();
        assertThat(OutcomeUnknownException.isIn(checked)).isFalse();
    }

    @Test
    void answerToTheInterruptIsNotReported() throws Exception {
        withContext(
                handler,
                () -> assertThat(withTimeoutOrNull(SOON, () -> new SynchronousQueue<String>().take()))
                        .isNull());
        assertThat(handled).isEmpty();
    }

    @Test
    void failureAttachedToAWrappedInterruptIsNotLost() {
        assertThatThrownBy(() -> inCancelledCoroutine(() -> {
                    try (AutoCloseable _ = () -> raise(first)) {
                        blockForever();
                    } catch (InterruptedException interrupted) {
                        throw new IllegalStateException(interrupted);
                    }
                }))
                .isSameAs(first);
    }

    @Test
    void writeToAClosedChannelInNonCancellableIsReported(@TempDir Path folder) throws IOException {
        var file = FileChannel.open(folder.resolve("log"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        file.close();
        Channel<String> channel = Channel.unlimited();
        channel.cancel();
        runTest(() -> {
            Job job = launch(handler, Start.UNDISPATCHED, () -> {
                try (AutoCloseable _ = () -> nonCancellable(() -> file.write(ByteBuffer.allocate(1)));
                        AutoCloseable _ = () -> nonCancellable(() -> channel.send("last"))) {
                    awaitCancellation();
                }
            });
            job.cancelAndJoin();
            assertThat(job.state()).isEqualTo(Job.State.CANCELLED);
        });
        assertThat(handled).hasExactlyElementsOfTypes(CancellationException.class, ClosedChannelException.class);
    }

    static Stream<Named<BiFunction<CoroutineScope, RuntimeException, ?>>> waysToEndAScope() {
        return Stream.of(
                named("async", (scope, failure) -> scope.async(() -> raise(failure))),
                named("launch", (scope, failure) -> scope.launch(() -> raise(failure))),
                named(
                        "future",
                        (scope, failure) -> scope.future(() -> raise(failure)).isDone()),
                named("a child of async", (scope, failure) -> scope.async(() -> launch(() -> raise(failure)))),
                named(
                        "a child scope",
                        (scope, failure) ->
                                scope.child(CoroutineContext.empty()).async(() -> raise(failure))),
                named(
                        "a producer",
                        (scope, failure) -> Flow.flow(_ -> raise(failure)).produceIn(scope)),
                named(
                        "a deferred",
                        (scope, failure) ->
                                CompletableDeferred.create(scope.job()).completeExceptionally(failure)),
                named(
                        "an awaited async",
                        (scope, failure) -> assertThatThrownBy(scope.async(() -> raise(failure))::await)
                                .isSameAs(failure)));
    }

    @ParameterizedTest
    @MethodSource("waysToEndAScope")
    void whateverEndsAScopeIsReportedOnce(BiFunction<CoroutineScope, RuntimeException, ?> way) {
        runTest(() -> {
            CoroutineScope scope = CoroutineScope.create(handler);
            scope.launch(Start.UNDISPATCHED, () -> waitUntilCancelled("sibling"));
            var _ = way.apply(scope, first);
            scope.job().join();
        });
        assertTrace("sibling cancelled");
        assertThat(handled).containsExactly(first);
    }

    @Test
    void asyncThatFailsInItsCleanupAfterTheFirstReportIsReportedToo() {
        runTest(() -> {
            CoroutineScope scope = CoroutineScope.create(handler);
            var _ = scope.async(Start.UNDISPATCHED, () -> failWhenCancelled(second));
            scope.launch(() -> raise(first));
            scope.job().join();
        });
        assertThat(handled).containsExactly(first, second);
    }

    @Test
    void failureOfAProducerIsReportedIfItsReceiverIsCancelledByTheClosing() {
        runTest(() -> withContext(
                handler,
                () -> supervisorScope(() -> {
                    Channel<Integer> channel = Channel.buffered(2);
                    Job receiver = launch(Start.UNDISPATCHED, () -> channel.toList());
                    channel.invokeOnClose(_ -> receiver.cancel());
                    Channel.produce(channel, _ -> raise(checked));
                })));
        assertThat(handled).containsExactly(checked);
    }

    @Test
    void failureToCloseDuringAnEarlyStopIsKeptUnderThatOfAChild() {
        Flow<Integer> flow = Flow.flow(out -> coroutineScope(() -> {
            launch(Start.UNDISPATCHED, () -> failWhenCancelled(first));
            try (AutoCloseable _ = () -> raise(checked)) {
                out.emit(1);
            }
        }));
        runTest(() -> assertThatThrownBy(flow::first).isSameAs(first).hasSuppressedException(checked));
    }

    @Test
    void supervisedAsyncKeepsItsFailureForAwait() {
        runTest(() -> {
            try (var scope = CoroutineScope.supervised(handler)) {
                assertThatThrownBy(scope.async(() -> raise(first))::await).isSameAs(first);
            }
        });
        assertThat(handled).isEmpty();
    }
}
