package dev.weft;

import static dev.weft.Coroutines.coroutineScope;
import static dev.weft.Coroutines.currentJob;
import static dev.weft.Coroutines.delay;
import static dev.weft.Coroutines.future;
import static dev.weft.Coroutines.isActive;
import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.nonCancellable;
import static dev.weft.Coroutines.onCancel;
import static dev.weft.Coroutines.retry;
import static dev.weft.Coroutines.supervisorScope;
import static dev.weft.Coroutines.uninterrupted;
import static dev.weft.Coroutines.withContext;
import static dev.weft.Coroutines.withTimeout;
import static dev.weft.Coroutines.withTimeoutOrNull;
import static dev.weft.test.TestCoroutines.exploreSchedules;
import static dev.weft.test.TestCoroutines.runTest;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofNanos;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.junit.jupiter.api.Named.named;

import dev.weft.channel.Channel;
import dev.weft.flow.Flow;
import dev.weft.internal.kernel.job.Failures;
import java.io.IOException;
import java.io.InputStream;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.List;
import java.util.Scanner;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A timeout returns its block's result, unless something in the block was cut short. */
class TimeoutResultTest extends TracedTest {
    private static final Duration SOON = ofMillis(20);

    @RegisterExtension
    final Seeds seeds = new Seeds();

    @AutoClose
    final Resources resources = new Resources();

    /** Where the timeout is called. */
    static Stream<Named<Consumer<Action<?>>>> callers() {
        return Stream.of(named("a platform thread", Failures::runUnchecked), inChild());
    }

    private static Named<Consumer<Action<?>>> inChild() {
        return named("a child", body -> coroutineScope(() -> launch(body)));
    }

    private static void computeUntilCancelled() {
        spinUntil(() -> !isActive());
    }

    private static void computeUntilInterrupted() {
        spinUntil(Thread.currentThread()::isInterrupted);
    }

    private static String sleepPolitely(Duration time) {
        try {
            Thread.sleep(time);
            return "whole";
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
            return "half";
        }
    }

    /** A connection whose peer sends two lines, and then nothing. */
    private SocketChannel stalled() throws IOException {
        ServerSocket server = resources.server();
        SocketChannel near = resources.own(SocketChannel.open(server.getLocalSocketAddress()));
        resources.own(server.accept()).getOutputStream().write("one\ntwo\n".getBytes(UTF_8));
        return near;
    }

    private InputStream stalledSocket() throws IOException {
        ServerSocket server = resources.server();
        Socket near = resources.own(new Socket(server.getInetAddress(), server.getLocalPort()));
        resources.own(server.accept()).getOutputStream().write("one\ntwo\n".getBytes(UTF_8));
        return near.getInputStream();
    }

    private static List<String> lines(InputStream in) {
        return new Scanner(in, UTF_8).tokens().toList();
    }

    private static void assertTimesOut(Task<?, ?> block) {
        assertThatThrownBy(() -> withTimeout(SOON, block)).isInstanceOf(TimedOutException.class);
        assertThat(Thread.currentThread().isInterrupted()).isFalse();
    }

    @ParameterizedTest
    @MethodSource("callers")
    void halfOfWhatABlockingCallWasToGetIsRefused(Consumer<Action<?>> caller) throws IOException {
        SocketChannel scanned = stalled();
        SocketChannel copied = stalled();
        FileChannel file = resources.own(FileChannel.open(resources.file(), StandardOpenOption.WRITE));
        caller.accept(() -> {
            assertTimesOut(() -> sleepPolitely(NEVER));
            assertTimesOut(() -> catchThrowable(TracedTest::blockForever));
            assertTimesOut(() -> lines(Channels.newInputStream(scanned)));
            assertTimesOut(() -> file.transferFrom(copied, 0, 1000));
            assertTimesOut(() -> withContext(Dispatchers.IO, () -> sleepPolitely(NEVER)));
            assertTimesOut(() -> retry(Retry.times(1), () -> withTimeout(NEVER, () -> sleepPolitely(NEVER))));
            assertTimesOut(() -> {
                try (Selector selector = Selector.open()) {
                    return selector.select();
                }
            });
        });
    }

    @ParameterizedTest
    @MethodSource("callers")
    void blockingCallThatBeginsAfterTheExpiryIsCutShortToo(Consumer<Action<?>> caller) {
        caller.accept(() -> {
            assertTimesOut(() -> {
                computeUntilCancelled();
                return sleepPolitely(NEVER);
            });
            assertTimesOut(() -> {
                Job own = currentJob();
                nonCancellable(() -> spinUntil(own::isCancelled));
                return sleepPolitely(NEVER);
            });
        });
    }

    @Test
    void scannerOnASocketIsCaughtHoweverLateItBegins() throws IOException {
        List<InputStream> sockets = List.of(stalledSocket(), stalledSocket(), stalledSocket());
        inChild().getPayload().accept(() -> {
            assertTimesOut(() -> lines(sockets.get(0)));
            assertTimesOut(() -> {
                computeUntilCancelled();
                return lines(sockets.get(1));
            });
            assertTimesOut(() -> {
                computeUntilInterrupted();
                return lines(sockets.get(2));
            });
        });
    }

    @ParameterizedTest
    @MethodSource("callers")
    void computationThatEndsLateKeepsItsResult(Consumer<Action<?>> caller) {
        caller.accept(() -> {
            for (Runnable computation : List.<Runnable>of(
                    TimeoutResultTest::computeUntilCancelled, TimeoutResultTest::computeUntilInterrupted)) {
                log(withTimeout(SOON, () -> {
                    computation.run();
                    return "best so far";
                }));
            }
            assertThat(Thread.currentThread().isInterrupted()).isFalse();
        });
        assertTrace("best so far", "best so far");
    }

    @ParameterizedTest
    @MethodSource("callers")
    void callThatIgnoresInterruptsKeepsItsResult(Consumer<Action<?>> caller) {
        Callable<String> slow = () -> {
            delay(500);
            return "joined";
        };
        caller.accept(() -> log(withTimeout(SOON, () -> future(slow).join())));
        assertTrace("joined");
    }

    static Stream<Named<Function<Task<String, RuntimeException>, String>>> scopeFunctions() {
        return Stream.of(
                named("uninterrupted", work -> uninterrupted(work)),
                named("coroutineScope", work -> coroutineScope(work)),
                named("supervisorScope", work -> supervisorScope(work)),
                named("withContext", work -> withContext(Dispatchers.IO, work)),
                named("retry", work -> retry(Retry.times(1), work)),
                named("two of them", work -> coroutineScope(() -> uninterrupted(work))));
    }

    @ParameterizedTest
    @MethodSource("scopeFunctions")
    void scopeFunctionThatFinishesItsWorkKeepsItsResult(Function<Task<String, RuntimeException>, String> function) {
        runTest(() -> log(withTimeoutOrNull(
                SOON,
                () -> function.apply(() -> {
                    nonCancellable(() -> delay(300));
                    return "done";
                }))));
        assertTrace("done");
    }

    @ParameterizedTest
    @MethodSource("scopeFunctions")
    void scopeFunctionThatHidesACancelledWaitGivesNoResult(Function<Task<String, RuntimeException>, String> function) {
        runTest(() -> assertTimesOut(() -> catchThrowable(() -> log(function.apply(() -> {
            var _ = catchThrowable(() -> delay(NEVER));
            return "half";
        })))));
        assertTrace();
    }

    @Test
    void blockThatQueuesLongForItsWayBackKeepsItsResult() {
        var clock = new HandClock();
        var taken = new CountDownLatch(1);
        var caller = Thread.currentThread();
        clock.run(() -> withContext(Dispatchers.serial("busy"), () -> {
            launch(() -> {
                taken.countDown();
                spinUntil(() -> caller.getState() == Thread.State.WAITING);
                clock.advance(SOON);
                Thread.sleep(500); // longer than an interrupt is held back from a computation
            });
            log(withTimeout(SOON, () -> {
                withContext(Dispatchers.IO, () -> spinUntil(() -> taken.getCount() == 0));
                return "interrupted " + Thread.currentThread().isInterrupted();
            }));
        }));
        assertTrace("interrupted false");
    }

    @Test
    void blockOnABoundThreadKeepsItsResult() {
        try (var bound = Dispatchers.newSingleThread("bound")) {
            var clock = new HandClock();
            clock.run(() -> log(withTimeout(
                    SOON,
                    () -> withContext(bound, () -> {
                        clock.advance(SOON);
                        computeUntilCancelled();
                        return "done";
                    }))));
        }
        assertTrace("done");
    }

    @Test
    void callerThatIsCancelledItselfGetsNoStaleResult() {
        runTest(() -> {
            Job caller = launch(() -> withTimeout(
                    SOON,
                    () -> log(coroutineScope(() -> {
                        nonCancellable(() -> delay(300));
                        return "stale";
                    }))));
            delay(100);
            caller.cancelAndJoin();
        });
        assertTrace();
    }

    @Test
    void childThatWasNoCoroutineOrWasCancelledBeforeCutsNothingShort() {
        runTest(() -> log(withTimeout(SOON, () -> {
            var watch = CompletableJob.create(currentJob());
            launch(Start.ATOMIC, () -> nonCancellable(() -> delay(300))).cancel();
            nonCancellable(() -> delay(100));
            watch.complete();
            return "done";
        })));
        assertTrace("done");
        runTest(() -> assertTimesOut(() -> CompletableJob.create(currentJob())));
    }

    @Test
    void refusedResultIsClosedOnce() {
        runTest(() -> {
            assertTimesOut(() -> {
                launchWaiting("child");
                return resource("of a block");
            });
            assertTimesOut(() -> coroutineScope(() -> {
                var _ = catchThrowable(() -> delay(NEVER));
                return resource("of a scope function");
            }));
            assertThat(withTimeout(SOON, () -> resource("kept"))).isNotNull();
        });
        assertTrace("child cancelled", "closed that of a block", "closed that of a scope function");
    }

    private AutoCloseable resource(String name) {
        return () -> {
            delay(1);
            log("closed that " + name);
        };
    }

    @Test
    void failureToCloseARefusedResultGoesToTheHandler() {
        runTest(() -> withContext(
                handler,
                () -> assertTimesOut(() -> {
                    launchWaiting("child");
                    return (AutoCloseable) () -> raise(checked);
                })));
        assertThat(handled).containsExactly(checked);
    }

    @Test
    void firstElementOfAChannelIsNotDroppedAtTheExpiry() {
        exploreSchedules(100, () -> {
            Channel<String> channel = Channel.unlimited();
            Job sender = launch(() -> {
                delay(SOON);
                channel.send("job");
            });
            String taken =
                    withTimeoutOrNull(SOON, () -> Flow.receiveAsFlow(channel).first());
            sender.join();
            assertThat(channel.isEmpty()).isEqualTo(taken != null);
        });
    }

    @ParameterizedTest
    @MethodSource("callers")
    void whatTheCallerIsToldIsWhatWasDoneAtAnyInstant(Consumer<Action<?>> caller) {
        caller.accept(() -> {
            for (int round = 0; round < 1000; round++) {
                SplittableRandom random = seeds.nextRound();
                Duration work = ofNanos(random.nextLong(200_000));
                Supplier<Duration> timeout = () -> ofNanos(1000 + random.nextLong(250_000 >> random.nextInt(6)));

                assertThat(withTimeoutOrNull(timeout.get(), () -> sleepPolitely(work)))
                        .isNotEqualTo("half");

                var done = new AtomicBoolean();
                Boolean told = withTimeoutOrNull(
                        timeout.get(),
                        () -> uninterrupted(() -> {
                            Thread.sleep(work);
                            return !done.getAndSet(true);
                        }));
                assertThat(told != null).isEqualTo(done.get());

                var begun = new AtomicBoolean();
                var hooked = new AtomicBoolean();
                withTimeoutOrNull(timeout.get(), () -> onCancel(() -> hooked.set(true), () -> begun.getAndSet(true)));
                assertThat(hooked.get() && !begun.get())
                        .as("a hook without its body")
                        .isFalse();
                assertThat(Thread.currentThread().isInterrupted()).isFalse();
            }
        });
    }
}
