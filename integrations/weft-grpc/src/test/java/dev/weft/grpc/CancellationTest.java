package dev.weft.grpc;

import static dev.weft.Coroutines.async;
import static dev.weft.Coroutines.awaitCancellation;
import static dev.weft.Coroutines.coroutineScope;
import static dev.weft.Coroutines.currentJob;
import static dev.weft.Coroutines.delay;
import static dev.weft.Coroutines.isActive;
import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.nonCancellable;
import static dev.weft.Coroutines.withTimeoutOrNull;
import static dev.weft.grpc.Kind.num;
import static dev.weft.grpc.Kind.nums;
import static java.time.Duration.ofMinutes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weft.CancelledError;
import dev.weft.CompletableDeferred;
import dev.weft.Deferred;
import dev.weft.Job;
import dev.weft.flow.Flow;
import dev.weft.grpc.proto.Num;
import dev.weft.grpc.proto.NumbersGrpc.NumbersStub;
import io.grpc.Status;
import java.time.Duration;
import java.util.Collections;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class CancellationTest extends Loopback {
    private Flow<Num> oneThenHang() {
        return Flow.flow(out -> {
            try {
                out.emit(num(1));
                awaitCancellation();
            } finally {
                events.trySend("stopped");
            }
        });
    }

    /** Calls in a child, and says if {@code retry} gets to see anything. */
    private Job launchRetrying(Flow<Num> responses) {
        return launch(() -> responses
                .retry(3, failure -> events.trySend("retried " + failure))
                .collect());
    }

    @ParameterizedTest
    @EnumSource
    void cancellingTheCallerCancelsTheHandlersTree(Kind kind) {
        NumbersStub stub = serveValue(this::hang);

        coroutineScope(() -> {
            Job caller = launchRetrying(kind.responses(stub, nums(1)));
            expect("started");
            caller.cancelAndJoin();
            assertThat(caller.state()).isEqualTo(Job.State.CANCELLED);
        });

        expect("stopped");
    }

    @ParameterizedTest
    @EnumSource
    void aCancelledCallerStartsNoCall(Kind kind) {
        var calls = new AtomicInteger();
        NumbersStub stub = serveValue(() -> (long) calls.incrementAndGet());
        Flow<Num> responses = kind.responses(stub, nums(1));

        coroutineScope(() -> {
            launch(() -> {
                currentJob().cancel();
                assertThatThrownBy(responses::collect).isInstanceOf(CancelledError.class);
                assertThatThrownBy(() -> Rpc.<Num, Num>call(stub::unary, num(1)))
                        .isInstanceOf(CancelledError.class);
            });
        });

        assertThat(kind.call(stub)).containsExactly(1L);
    }

    @ParameterizedTest
    @EnumSource(names = {"SERVER_STREAM", "BIDI"})
    void theServerStopsWhileACancelledCollectorIsStillInItsLoopBody(Kind kind) {
        Flow<Num> responses = kind.responses(serveFlow(_ -> oneThenHang()), nums(1));

        coroutineScope(() -> {
            launch(() -> {
                Job collector = currentJob();
                assertThatThrownBy(() -> responses
                                .retry(3, _ -> events.trySend("retried"))
                                .collect(_ -> {
                                    collector.cancel();
                                    nonCancellable(() -> expect("stopped"));
                                }))
                        .isInstanceOf(CancelledError.class);
                events.trySend("unwound");
            });
        });

        expect("unwound");
    }

    @ParameterizedTest
    @EnumSource(names = {"SERVER_STREAM", "BIDI"})
    void anEarlyStopOrAFailingCollectorCancelsTheHandler(Kind kind) {
        Flow<Num> responses = kind.responses(serveFlow(_ -> oneThenHang()), nums(1));
        var failure = new IllegalStateException("collector");

        assertThat(responses.take(1).toList()).containsExactly(num(1));
        expect("stopped");
        assertThatThrownBy(() -> responses.collect(_ -> {
                    throw failure;
                }))
                .isSameAs(failure);
        expect("stopped");
    }

    @Test
    void cancellingAPlainThreadsScopeStopsTheServerDuringTheLoopBody() {
        Flow<Num> responses = Kind.BIDI.responses(serveFlow(_ -> oneThenHang()), nums(1));

        assertThatThrownBy(() -> coroutineScope(() -> {
                    Job scope = currentJob();
                    responses.collect(_ -> {
                        scope.cancel();
                        nonCancellable(() -> expect("stopped"));
                    });
                }))
                .isInstanceOf(CancellationException.class);
    }

    @Test
    void anEarlyStopEndsTheRequestsBeforeItReturns() {
        NumbersStub stub = serveFlow(requests -> requests);

        assertThat(Rpc.flowBidi(stub::bidi, oneThenHang()).first()).isEqualTo(num(1));
        events.send("returned");
        expect("stopped", "returned");
    }

    @ParameterizedTest
    @EnumSource(names = {"CLIENT_STREAM", "BIDI"})
    void aServerThatAnswersEarlyCancelsTheRequests(Kind kind) {
        NumbersStub stub = serveFlow(requests -> requests.take(1));

        assertThat(kind.responses(stub, oneThenHang()).toList()).containsExactly(num(1));
        events.send("returned");
        expect("stopped", "returned");
        assertThat(kind.responses(stub, nums(Integer.MAX_VALUE)).toList()).containsExactly(num(0));
    }

    @ParameterizedTest
    @EnumSource
    void aHandlerThatCancelsItselfEndsTheCallersTree(Kind kind) {
        var handler = CompletableDeferred.<Job>create();
        NumbersStub stub = serveValue(() -> {
            handler.complete(currentJob());
            return awaitCancellation();
        });

        Status status = statusOf(() -> coroutineScope(() -> {
            launch(this::hang);
            expect("started");
            launch(() -> handler.await().cancel());
            kind.call(stub);
        }));

        assertThat(status.getCode()).isEqualTo(Status.Code.CANCELLED);
        expect("stopped");
    }

    @Test
    void requestsThatCancelThemselvesCancelTheCall() {
        NumbersStub stub = serveFlow(requests -> requests);
        Flow<Num> requests = Flow.flow(_ -> currentJob().cancel());

        assertThatThrownBy(Rpc.flowBidi(stub::bidi, requests)::collect).isInstanceOf(CancellationException.class);
    }

    @ParameterizedTest
    @EnumSource
    void cancellingTheHandlersScopeAnswersUnavailable(Kind kind) {
        NumbersStub stub = serveValue(this::hang);

        coroutineScope(() -> {
            Deferred<Status> status = async(() -> statusOf(() -> kind.call(stub)));
            expect("started");
            handlers.close();
            expect("stopped");
            assertThat(status.await().getCode()).isEqualTo(Status.Code.UNAVAILABLE);
        });

        assertThat(statusOf(() -> kind.call(stub)).getCode()).isEqualTo(Status.Code.UNAVAILABLE);
        assertThat(events.isEmpty()).as("no handler begins in an ended scope").isTrue();
    }

    @ParameterizedTest
    @EnumSource
    void aGracefulShutdownLetsTheHandlerFinish(Kind kind) {
        NumbersStub stub = serveValue(() -> {
            servers.getFirst().shutdown();
            delay(20);
            return 7L;
        });

        assertThat(kind.call(stub)).containsExactly(7L);
        assertThat(statusOf(() -> kind.call(stub)).getCode()).isEqualTo(Status.Code.UNAVAILABLE);
    }

    @ParameterizedTest
    @EnumSource
    void aForcedShutdownCancelsTheHandlerAndFailsTheCaller(Kind kind) {
        NumbersStub stub = serveValue(this::hang);

        coroutineScope(() -> {
            Deferred<Status> status = async(() -> statusOf(() -> kind.call(stub)));
            expect("started");
            servers.getFirst().shutdownNow();
            expect("stopped");
            assertThat(status.await().getCode()).isIn(Status.Code.UNAVAILABLE, Status.Code.CANCELLED);
        });
    }

    @Test
    void cancellationGetsThroughWhileHandlersComputeOnEveryCarrier() throws InterruptedException {
        int carriers = Runtime.getRuntime().availableProcessors();
        var allStarted = new CountDownLatch(carriers);
        var allComputing = new CountDownLatch(carriers);
        NumbersStub stub = serveValue(() -> {
            allStarted.countDown();
            allStarted.await();
            allComputing.countDown();
            while (isActive()) {
                Thread.onSpinWait();
            }
            events.trySend("stopped");
            return 0L;
        });

        coroutineScope(() -> {
            for (int i = 0; i < carriers; i++) {
                launch(() -> Kind.UNARY.call(stub));
            }
            allComputing.await();
            currentJob().cancelChildren();
        });

        expect(Collections.nCopies(carriers, "stopped").toArray(String[]::new));
    }

    @Test
    void anInterruptCancelsTheCallOfAPlainThread() throws InterruptedException {
        NumbersStub stub = serveValue(this::hang);
        var thrown = new AtomicReference<Throwable>();
        Thread caller = Thread.ofPlatform()
                .uncaughtExceptionHandler((_, failure) -> thrown.set(failure))
                .start(() -> Rpc.<Num, Num>call(stub::unary, num(1)));

        expect("started");
        caller.interrupt();
        caller.join();

        assertThat(thrown.get()).isInstanceOf(CancellationException.class);
        expect("stopped");
    }

    @Test
    void requestsHandedToAnotherScopeEndWithTheCall() {
        var handedOver = CompletableDeferred.<Flow<Num>>create();
        NumbersStub stub = serveFlow(requests -> {
            handedOver.complete(requests);
            return nums(1);
        });

        assertThat(Rpc.callClientStream(stub::clientStream, oneThenHang())).isEqualTo(num(0));
        assertThat(statusOf(handedOver.await()::collect).getCode()).isEqualTo(Status.Code.CANCELLED);
    }

    /** Through two services, so that a handler's own call is cancelled from both the job and the context. */
    @ParameterizedTest
    @EnumSource
    void aCancellationAtAnyInstantIsNeverSeenAsAStatus(Kind kind) {
        long seed = Long.getLong("weft.seed", 20);
        var random = new Random(seed);
        Flow<Num> endless = nums(Integer.MAX_VALUE);
        NumbersStub last = serveFlow(requests -> requests.concat(endless));
        NumbersStub first = serveFlow(requests -> Flow.<Num>flow(out -> out.emitAll(kind.responses(last, requests)))
                .retry(1, failure -> events.trySend("the handler retried " + failure)));

        for (int round = Boolean.getBoolean("weft.stress") ? 3_000 : 40; round > 0; round--) {
            Duration after = Duration.ofNanos(random.nextInt(5_000_000));
            boolean byTimeout = random.nextBoolean();
            withTimeoutOrNull(byTimeout ? after : ofMinutes(1), () -> {
                Job caller = launchRetrying(kind.responses(first, endless));
                if (!byTimeout) {
                    delay(after);
                    caller.cancel();
                }
                return caller;
            });
        }

        events.close();
        assertThat(events.toList()).as("seed %d", seed).isEmpty();
    }
}
