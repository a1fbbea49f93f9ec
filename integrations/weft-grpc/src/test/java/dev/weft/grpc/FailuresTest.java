package dev.weft.grpc;

import static dev.weft.Coroutines.awaitCancellation;
import static dev.weft.Coroutines.coroutineScope;
import static dev.weft.Coroutines.currentJob;
import static dev.weft.Coroutines.launch;
import static dev.weft.grpc.Kind.num;
import static dev.weft.grpc.Kind.nums;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.weft.CancelledError;
import dev.weft.CompletableDeferred;
import dev.weft.Job;
import dev.weft.flow.Flow;
import dev.weft.grpc.proto.Num;
import dev.weft.grpc.proto.NumbersGrpc.NumbersStub;
import io.grpc.ForwardingServerCall;
import io.grpc.Metadata;
import io.grpc.ServerCall;
import io.grpc.ServerCallHandler;
import io.grpc.ServerInterceptor;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import io.grpc.stub.MetadataUtils;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletionException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class FailuresTest extends Loopback {
    private static final Metadata.Key<String> REASON = Metadata.Key.of("reason", Metadata.ASCII_STRING_MARSHALLER);

    private static Metadata trailers() {
        var trailers = new Metadata();
        trailers.put(REASON, "sold out");
        return trailers;
    }

    private static Long raise(Throwable failure) throws Exception {
        if (failure instanceof Exception exception) {
            throw exception;
        }
        throw (Error) failure;
    }

    private static Flow<Num> failing(Throwable failure) {
        return Flow.flow(_ -> raise(failure));
    }

    @ParameterizedTest
    @EnumSource
    void aFailureIsReportedAndItsTextStaysOnTheServer(Kind kind) {
        var next = new AtomicReference<Throwable>();
        NumbersStub stub = serveValue(() -> raise(next.get()));

        for (Throwable failure : List.of(
                new IllegalStateException("secret"),
                new IOException("secret"),
                new AssertionError("secret"),
                new CancellationException("secret"),
                new IllegalStateException(
                        "secret", Status.NOT_FOUND.withDescription("secret").asException()))) {
            next.set(failure);
            assertThat(statusOf(() -> kind.call(stub))).isEqualTo(Status.UNKNOWN);
            assertThat(reported.receive()).isSameAs(failure);
        }
        assertThat(handlers.isActive()).isTrue();
    }

    @ParameterizedTest
    @EnumSource
    void aStatusPassesWithItsTrailersFromAChildAndThroughAChain(Kind kind) {
        Status status = Status.NOT_FOUND.withDescription("no such item");
        NumbersStub last = serveValue(() -> {
            launch(() -> raise(status.asException(trailers())));
            return awaitCancellation();
        });
        NumbersStub first = serveValue(() -> kind.call(last).getFirst());

        for (NumbersStub stub : List.of(last, first)) {
            var thrown = catchThrowableOfType(StatusRuntimeException.class, () -> kind.call(stub));
            assertThat(thrown).hasMessage("NOT_FOUND: no such item").hasStackTraceContaining("FailuresTest");
            assertThat(thrown.getTrailers().get(REASON)).isEqualTo("sold out");
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"SERVER_STREAM", "BIDI"})
    void aStatusComesAfterTheResponsesBeforeIt(Kind kind) {
        NumbersStub stub = serveFlow(_ -> nums(100).concat(failing(Status.ABORTED.asException())));
        List<Num> received = new ArrayList<>();

        assertThat(statusOf(() -> kind.responses(stub, nums(1)).collect(received::add)))
                .isEqualTo(Status.ABORTED);
        assertThat(received).isEqualTo(nums(100).toList());
    }

    @Test
    void aFailureBehindAStatusIsReported() {
        var cleanup = new IOException("cleanup");
        NumbersStub stub = serveValue(() -> {
            try (AutoCloseable _ = () -> raise(cleanup)) {
                throw Status.ABORTED.asException();
            }
        });

        assertThat(statusOf(() -> Kind.UNARY.call(stub))).isEqualTo(Status.ABORTED);
        assertThat(reported.receive()).isSameAs(cleanup);
    }

    @ParameterizedTest
    @EnumSource
    void aFailureInTheCleanupOfACancelledHandlerIsReported(Kind kind) {
        var cleanup = new IllegalStateException("cleanup");
        NumbersStub stub = serveValue(() -> {
            try (AutoCloseable _ = () -> raise(cleanup)) {
                return hang();
            }
        });

        coroutineScope(() -> {
            Job caller = launch(() -> kind.call(stub));
            expect("started");
            caller.cancel();
        });

        assertThat(reported.receive()).isSameAs(cleanup);
    }

    @ParameterizedTest
    @EnumSource
    void aNullResponseIsAFailure(Kind kind) {
        NumbersStub stub = serveFlow(_ -> Flow.flow(out -> out.emit(null)));

        assertThat(statusOf(() -> kind.call(stub))).isEqualTo(Status.UNKNOWN);
        assertThat(reported.receive()).isInstanceOf(NullPointerException.class).hasMessageContaining("null");
    }

    @ParameterizedTest
    @EnumSource(names = {"CLIENT_STREAM", "BIDI"})
    void failingRequestsCancelTheHandlerAndReachTheCaller(Kind kind) {
        NumbersStub stub = serveFlow(requests -> requests.onEach(_ -> events.send("received"))
                .onCompletion((cause, _) -> events.trySend(cause instanceof CancelledError ? "cancelled" : "ended"))
                .filter(_ -> false));
        var failure = new IllegalStateException("requests");
        Flow<Num> failingItself = nums(1).concat(Flow.flow(_ -> {
            expect("received");
            throw failure;
        }));
        Flow<Num> failingInAChild = nums(1).onEach(_ -> launch(() -> {
            expect("received");
            throw failure;
        }));

        for (Flow<Num> requests : List.of(failingItself, failingInAChild)) {
            assertThatThrownBy(kind.responses(stub, requests)::collect)
                    .isSameAs(failure)
                    .hasNoSuppressedExceptions();
            expect("cancelled");
        }
    }

    @Test
    void aCheckedFailureOfTheRequestsIsWrappedAsInAnyFlow() {
        var failure = new IOException("requests");
        NumbersStub stub = serveFlow(requests -> requests);

        assertThatThrownBy(() -> Rpc.callClientStream(stub::clientStream, failing(failure)))
                .isInstanceOf(CompletionException.class)
                .cause()
                .isSameAs(failure);
    }

    @Test
    void failingRequestsDoNotCutShortTheHandlingOfAResponse() {
        var failure = new IllegalStateException("requests");
        var handling = CompletableDeferred.<Boolean>create();
        NumbersStub stub = serveFlow(requests -> requests.onCompletion((_, _) -> events.trySend("server stopped")));
        Flow<Num> requests = nums(1).concat(Flow.flow(_ -> {
            handling.await();
            throw failure;
        }));

        assertThatThrownBy(() -> Rpc.flowBidi(stub::bidi, requests).collect(_ -> {
                    handling.complete(true);
                    expect("server stopped");
                    events.send("handled");
                }))
                .isSameAs(failure);
        expect("handled");
    }

    @Test
    void aFailureInTheCleanupOfTheRequestsIsNeverLost() {
        var cleanup = new IllegalStateException("cleanup");
        Flow<Num> requests = Flow.flow(out -> {
            try (AutoCloseable _ = () -> raise(cleanup)) {
                out.emit(num(1));
                awaitCancellation();
            }
        });
        NumbersStub echo = serveFlow(received -> received);
        NumbersStub early = serveFlow(received -> received.take(1));
        NumbersStub refusing =
                serveFlow(received -> received.flatMapConcat(_ -> failing(Status.ABORTED.asException())));

        assertThatThrownBy(Rpc.flowBidi(echo::bidi, requests)::first).isSameAs(cleanup);
        assertThatThrownBy(Rpc.flowBidi(early::bidi, requests)::collect).isSameAs(cleanup);
        assertThatThrownBy(Rpc.flowBidi(refusing::bidi, requests)::collect)
                .hasMessage("ABORTED")
                .hasSuppressedException(cleanup);
        assertThatThrownBy(() -> coroutineScope(() -> {
                    Job caller = currentJob();
                    Rpc.flowBidi(echo::bidi, requests).collect(_ -> caller.cancel());
                }))
                .isSameAs(cleanup);
    }

    @ParameterizedTest
    @EnumSource
    void interceptorsCanAddTrailersToASuccessAndReadThem(Kind kind) {
        var seen = new AtomicReference<Metadata>();
        NumbersStub stub = serveValue(() -> 7L, closingWith(trailers -> trailers.put(REASON, "sold out")))
                .withInterceptors(MetadataUtils.newCaptureMetadataInterceptor(new AtomicReference<>(), seen));

        assertThat(kind.call(stub)).containsExactly(7L);
        assertThat(seen.get().get(REASON)).isEqualTo("sold out");
    }

    @Test
    void aCallIsClosedEvenIfAnInterceptorFailsTheFirstAttempt() {
        var failure = new IllegalStateException("interceptor");
        var attempts = new AtomicInteger();
        NumbersStub stub = serveValue(() -> 7L, closingWith(_ -> {
            if (attempts.incrementAndGet() == 1) {
                throw failure;
            }
        }));

        assertThat(statusOf(() -> Kind.UNARY.call(stub))).isEqualTo(Status.UNKNOWN);
        assertThat(reported.receive()).isSameAs(failure);
    }

    @Test
    void theRequestsAndTheCollectorMayThrowTheSameFailure() {
        var failure = new IllegalStateException("shared");
        NumbersStub stub = serveFlow(requests -> requests);
        Flow<Num> requests = Flow.flow(out -> {
            try (AutoCloseable _ = () -> raise(failure)) {
                out.emit(num(1));
                awaitCancellation();
            }
        });

        assertThatThrownBy(() -> Rpc.flowBidi(stub::bidi, requests).collect(_ -> raise(failure)))
                .isSameAs(failure);
    }

    private static ServerInterceptor closingWith(Consumer<Metadata> change) {
        return new ServerInterceptor() {
            @Override
            public <Q, R> ServerCall.Listener<Q> interceptCall(
                    ServerCall<Q, R> call, Metadata headers, ServerCallHandler<Q, R> next) {
                var changing = new ForwardingServerCall.SimpleForwardingServerCall<>(call) {
                    @Override
                    public void close(Status status, Metadata trailers) {
                        change.accept(trailers);
                        super.close(status, trailers);
                    }
                };
                return next.startCall(changing, headers);
            }
        };
    }
}
