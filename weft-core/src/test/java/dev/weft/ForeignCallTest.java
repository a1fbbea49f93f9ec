package dev.weft;

import static dev.weft.Coroutines.coroutineScope;
import static dev.weft.Coroutines.currentJob;
import static dev.weft.Coroutines.delay;
import static dev.weft.Coroutines.isInCoroutine;
import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.uninterrupted;
import static dev.weft.Coroutines.withContext;
import static dev.weft.Coroutines.withTimeout;
import static dev.weft.Coroutines.withTimeoutOrNull;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofNanos;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.io.IOException;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Duration;
import java.util.SplittableRandom;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class ForeignCallTest extends TracedTest {
    private static final Duration SOON = ofMillis(5);

    @RegisterExtension
    final Seeds seeds = new Seeds();

    @Test
    void outsideACoroutineItOnlyMakesTheCall() {
        assertThat(isInCoroutine()).isFalse();
        assertThat(coroutineScope(() -> isInCoroutine())).isTrue();
        assertThat(ForeignCall.run(_ -> log("told"), () -> "result")).isEqualTo("result");
        assertTrace();
    }

    @Test
    void listenerTakesThePlaceOfTheInterruptAndTheResultIsKept() throws Exception {
        var told = new CountDownLatch(2);
        ThrowingConsumer<ForeignCall, Exception> listener = call -> {
            told.countDown();
            assertThat(call.awaitEnd(NEVER)).isTrue();
            log("listener ended");
        };
        log(withTimeout(
                SOON,
                () -> ForeignCall.run(
                        listener,
                        () -> ForeignCall.run(listener, () -> {
                            told.await();
                            assertThat(currentJob().children()).isEmpty();
                            return "committed";
                        }))));
        assertTrace("listener ended", "listener ended", "committed");
    }

    @Test
    void callOfACancelledCoroutineIsMadeAndTheInterruptComesAfterIt() {
        inCancelledCoroutine(() -> {
            var told = new CountDownLatch(1);
            ForeignCall.run(_ -> told.countDown(), () -> told.await(1, TimeUnit.DAYS));
            log("called");
            handled.add(catchThrowable(TracedTest::blockForever));
        });
        assertTrace("called");
        assertThat(handled).singleElement().isInstanceOf(InterruptedException.class);
    }

    @Test
    void safeInterruptEndsAWaitAndDoesNotOutliveTheCall() {
        withTimeout(SOON, () -> {
            handled.add(ForeignCall.run(call -> call.interruptSafely(NEVER), () -> {
                Throwable thrown = catchThrowable(TracedTest::blockForever);
                Thread.currentThread().interrupt();
                return thrown;
            }));
            log("interrupted " + Thread.currentThread().isInterrupted());
        });
        assertThat(handled).singleElement().isInstanceOf(InterruptedException.class);
        assertTrace("interrupted false");
    }

    @Test
    void safeInterruptSparesIoUntilThePatienceHasRunOut() throws Exception {
        try (var resources = new Resources()) {
            ServerSocket server = resources.server();
            Socket near = resources.own(new Socket(server.getInetAddress(), server.getLocalPort()));
            Socket far = resources.own(server.accept());
            far.setTcpNoDelay(true);
            Task<Integer, IOException> read = near.getInputStream()::read;
            coroutineScope(() -> {
                launch(() -> {
                    log("read " + withTimeout(SOON, () -> ForeignCall.run(call -> call.interruptSafely(NEVER), read)));
                    far.getOutputStream().write(0);
                    near.getInputStream().read();
                    assertThatThrownBy(() ->
                                    withTimeout(SOON, () -> ForeignCall.run(call -> call.interruptSafely(SOON), read)))
                            .isInstanceOf(TimedOutException.class);
                });
                delay(100);
                far.getOutputStream().write(7);
            });
        }
        assertTrace("read 7");
    }

    @Test
    void noInterruptIsSentWhereNoneWasPromised() throws Exception {
        Task<String, InterruptedException> call = () -> ForeignCall.run(it -> it.interruptSafely(Duration.ZERO), () -> {
            currentJob().cancel();
            Thread.sleep(20);
            return "slept";
        });
        log(uninterrupted(call));
        try (var bound = Dispatchers.newSingleThread("bound")) {
            log(withContext(bound, () -> withTimeout(NEVER, call)));
        }
        assertTrace("slept", "slept");
    }

    @Test
    void failureOfTheListenerGoesToTheHandler() throws InterruptedException {
        var told = new CountDownLatch(1);
        ThrowingConsumer<ForeignCall, RuntimeException> listener = _ -> {
            told.countDown();
            throw first;
        };
        withContext(
                handler, () -> withTimeout(SOON, () -> ForeignCall.run(listener, () -> told.await(1, TimeUnit.DAYS))));
        assertThat(handled).containsExactly(first);
    }

    @Test
    @Tag("deep")
    void noInterruptAndNoListenerMeetsAnotherCallAtAnyInstant() throws InterruptedException {
        var listening = new AtomicInteger();
        for (int round = 0; round < 2000; round++) {
            SplittableRandom random = seeds.nextRound();
            var done = new AtomicInteger();
            Integer told = withTimeoutOrNull(ofNanos(1000 + random.nextLong(200_000)), () -> {
                for (int i = 0; i < 3; i++) {
                    ForeignCall.run(
                            call -> {
                                listening.incrementAndGet();
                                call.awaitEnd(NEVER);
                                listening.decrementAndGet();
                            },
                            () -> {
                                Thread.sleep(ofNanos(random.nextLong(50_000)));
                                return done.incrementAndGet();
                            });
                    assertThat(listening).hasValue(0);
                }
                return done.get();
            });
            assertThat(told).isEqualTo(3);
        }
    }
}
