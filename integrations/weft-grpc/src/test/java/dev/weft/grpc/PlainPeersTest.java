package dev.weft.grpc;

import static dev.weft.Coroutines.async;
import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.timeLeft;
import static dev.weft.Coroutines.withTimeout;
import static dev.weft.grpc.Kind.num;
import static java.time.Duration.ofMinutes;
import static java.util.concurrent.TimeUnit.MINUTES;
import static org.assertj.core.api.Assertions.assertThat;

import dev.weft.Job;
import dev.weft.flow.Flow;
import dev.weft.grpc.proto.Num;
import dev.weft.grpc.proto.NumbersGrpc;
import dev.weft.grpc.proto.NumbersGrpc.NumbersImplBase;
import dev.weft.grpc.proto.NumbersGrpc.NumbersStub;
import io.grpc.Context;
import io.grpc.stub.BlockingClientCall;
import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.StreamObserver;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Weft on one side, and grpc-java alone on the other. */
class PlainPeersTest extends Loopback {
    /** Echoes requests, and leaves a call open after a negative one. */
    private final class PlainEcho extends NumbersImplBase {
        @Override
        public void unary(Num request, StreamObserver<Num> observer) {
            StreamObserver<Num> echo = bidi(observer);
            echo.onNext(request);
            echo.onCompleted();
        }

        @Override
        public void serverStream(Num request, StreamObserver<Num> observer) {
            unary(request, observer);
        }

        @Override
        public StreamObserver<Num> clientStream(StreamObserver<Num> observer) {
            return bidi(observer);
        }

        @Override
        public StreamObserver<Num> bidi(StreamObserver<Num> observer) {
            ((ServerCallStreamObserver<Num>) observer).setOnCancelHandler(() -> events.trySend("cancelled"));
            return new StreamObserver<>() {
                private boolean open;

                @Override
                public void onNext(Num request) {
                    open = request.getValue() < 0;
                    if (open) {
                        events.trySend("minutes left: "
                                + Context.current().getDeadline().timeRemaining(MINUTES));
                    } else {
                        observer.onNext(request);
                    }
                }

                @Override
                public void onError(Throwable cancellation) {}

                @Override
                public void onCompleted() {
                    if (!open) {
                        observer.onCompleted();
                    }
                }
            };
        }
    }

    @ParameterizedTest
    @EnumSource
    void aPlainServerAnswersAndSeesTheDeadlineAndTheCancellation(Kind kind) {
        NumbersStub stub = serve(new PlainEcho());

        assertThat(kind.call(stub)).containsExactly(1L);
        withTimeout(ofMinutes(10), () -> {
            Job caller = launch(() -> kind.responses(stub, Flow.of(num(-1))).collect());
            expect("minutes left: 9");
            caller.cancel();
        });
        expect("cancelled");
    }

    @Test
    void aPlainClientMakesEachKindOfCall() throws Exception {
        var stub = NumbersGrpc.newBlockingV2Stub(serveFlow(requests -> requests).getChannel());

        assertThat(stub.unary(num(1))).isEqualTo(num(1));
        for (var call : List.of(stub.clientStream(), stub.bidi())) {
            call.write(num(2));
            call.halfClose();
            assertThat(call.read()).isEqualTo(num(2));
            assertThat(call.read()).isNull();
        }
        var call = stub.serverStream(num(3));
        assertThat(call.read()).isEqualTo(num(3));
        assertThat(call.read()).isNull();
    }

    @Test
    void aPlainClientCancelsTheHandler() {
        var channel = serveValue(this::hang).getChannel();
        var stub = NumbersGrpc.newBlockingV2Stub(channel);

        var future = NumbersGrpc.newFutureStub(channel).unary(num(1));
        expect("started");
        future.cancel(true);
        expect("stopped");
        cancelOnceStarted(stub.serverStream(num(1)));
        cancelOnceStarted(stub.clientStream());
        cancelOnceStarted(stub.bidi());
    }

    private void cancelOnceStarted(BlockingClientCall<?, Num> call) {
        expect("started");
        call.cancel("no longer needed", null);
        expect("stopped");
    }

    @Test
    void aHandlersPlainStubGetsTheDeadline() {
        var last = NumbersGrpc.newBlockingStub(
                serveValue(() -> timeLeft().orElseThrow().toMinutes()).getChannel());
        NumbersStub first =
                serveValue(() -> async(() -> last.unary(num(1)).getValue()).await());

        assertThat(withTimeout(ofMinutes(10), () -> Kind.UNARY.call(first))).containsExactly(9L);
    }
}
