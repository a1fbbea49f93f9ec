package dev.weft.grpc;

import static dev.weft.Coroutines.async;
import static dev.weft.Coroutines.coroutineScope;
import static dev.weft.Coroutines.currentScope;
import static dev.weft.Coroutines.delay;
import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.runBlocking;
import static dev.weft.grpc.Kind.num;
import static dev.weft.grpc.Kind.nums;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weft.CompletableDeferred;
import dev.weft.channel.Channel;
import dev.weft.flow.Flow;
import dev.weft.grpc.proto.Num;
import dev.weft.grpc.proto.NumbersGrpc.NumbersImplBase;
import dev.weft.grpc.proto.NumbersGrpc.NumbersStub;
import io.grpc.Status;
import io.grpc.stub.StreamObserver;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class CallsTest extends Loopback {
    private static final class Arithmetic extends NumbersImplBase {
        @Override
        public void unary(Num request, StreamObserver<Num> observer) {
            Rpc.respond(observer, () -> async(() -> num(request.getValue() + 1)).await());
        }

        @Override
        public void serverStream(Num request, StreamObserver<Num> observer) {
            Rpc.stream(observer, nums((int) request.getValue()));
        }

        @Override
        public StreamObserver<Num> clientStream(StreamObserver<Num> observer) {
            return Rpc.respondClientStream(
                    observer, requests -> num(requests.fold(0L, (sum, n) -> sum + n.getValue())));
        }

        @Override
        public StreamObserver<Num> bidi(StreamObserver<Num> observer) {
            return Rpc.streamBidi(observer, requests -> requests.map(n -> num(-n.getValue())));
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 16, 17, 500})
    void eachKindCarriesItsMessagesInOrder(int count) {
        NumbersStub stub = serve(new Arithmetic());

        assertThat(Rpc.<Num, Num>call(stub::unary, num(count))).isEqualTo(num(count + 1));
        assertThat(Rpc.<Num, Num>flow(stub::serverStream, num(count)).toList())
                .isEqualTo(nums(count).toList());
        assertThat(Rpc.callClientStream(stub::clientStream, nums(count))).isEqualTo(num(count * (count - 1L) / 2));
        assertThat(Rpc.flowBidi(stub::bidi, nums(count)).toList())
                .isEqualTo(nums(count).map(n -> num(-n.getValue())).toList());
    }

    @Test
    void aRequestCanDependOnTheLastResponse() {
        NumbersStub stub = serve(new Arithmetic());
        Channel<Num> next = Channel.unlimited();
        next.send(num(1));

        var responses = runBlocking(() -> Rpc.flowBidi(stub::bidi, Flow.receiveAsFlow(next))
                .map(Num::getValue)
                .onEach(n -> next.send(num(2 * n)))
                .take(4)
                .toList());

        assertThat(responses).containsExactly(-1L, 2L, -4L, 8L);
    }

    @ParameterizedTest
    @EnumSource(names = {"SERVER_STREAM", "BIDI"})
    void eachCollectionIsACallOfItsOwn(Kind kind) {
        var calls = new AtomicInteger();
        Flow<Num> responses = kind.responses(serveValue(() -> (long) calls.incrementAndGet()), nums(1));

        assertThat(List.of(responses.single(), responses.single())).containsExactly(num(1), num(2));
    }

    @ParameterizedTest
    @EnumSource
    void theCallEndsAfterTheHandlersChildren(Kind kind) {
        NumbersStub stub = serveValue(() -> {
            launch(() -> {
                delay(20);
                events.send("child");
            });
            return 7L;
        });

        assertThat(kind.call(stub)).containsExactly(7L);
        events.send("returned");
        expect("child", "returned");
    }

    @Test
    void whatACollectorLaunchesOutlivesTheCall() {
        NumbersStub stub = serve(new Arithmetic());
        var ended = CompletableDeferred.<String>create();

        coroutineScope(() -> {
            Rpc.<Num, Num>flow(stub::serverStream, num(1)).collect(_ -> launch(() -> events.send(ended.await())));
            ended.complete("after the call");
        });

        expect("after the call");
    }

    @Test
    void requestsCanBeReadInStepsThroughAChannel() {
        NumbersStub stub = serveFlow(requests -> Flow.flow(out -> {
            var channel = requests.produceIn(currentScope());
            out.emit(channel.receive());
            out.emit(num(channel.toList().size()));
        }));

        assertThat(Rpc.flowBidi(stub::bidi, nums(5)).toList()).containsExactly(num(0), num(4));
    }

    @Test
    void aSecondCollectionOfTheRequestsIsRefused() {
        NumbersStub stub = serveFlow(requests -> requests.concat(requests));

        assertThat(statusOf(() -> Kind.BIDI.call(stub)).getCode()).isEqualTo(Status.Code.UNKNOWN);
        assertThat(reported.receive()).hasMessageContaining("only once");
    }

    @Test
    void aStreamingMethodIsRefusedWhereOneResponseIsExpected() {
        NumbersStub stub = serve(new Arithmetic());

        assertThatIllegalArgumentException()
                .isThrownBy(() -> Rpc.<Num, Num>call(stub::serverStream, num(100_000)))
                .withMessageContaining("Rpc.flow");
        assertThat(statusOf(() -> Rpc.<Num, Num>call(stub::serverStream, num(0)))
                        .getCode())
                .isEqualTo(Status.Code.INTERNAL);
    }

    @Test
    void aWrappedObserverServesOneMessageButNoStream() {
        NumbersStub stub = serve(new NumbersImplBase() {
            @Override
            public void unary(Num request, StreamObserver<Num> observer) {
                Rpc.respond(wrapped(observer), () -> request);
            }
        });

        assertThat(Rpc.<Num, Num>call((n, observer) -> stub.unary(n, wrapped(observer)), num(3)))
                .isEqualTo(num(3));
        assertThatIllegalArgumentException()
                .isThrownBy(Rpc.<Num, Num>flow((n, observer) -> stub.unary(n, wrapped(observer)), num(3))::collect)
                .withMessageContaining("flow control");
        assertThatIllegalArgumentException()
                .isThrownBy(Rpc.<Num, Num>flowBidi(observer -> wrapped(stub.bidi(observer)), nums(1))::collect)
                .withMessageContaining("flow control");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Rpc.stream(wrapped(new Inbox<>(_ -> {})), nums(1)))
                .withMessageContaining("flow control");
    }

    @Test
    void nullIsRefusedByName() {
        NumbersStub stub = serve(new Arithmetic());
        StreamObserver<Num> observer = new Inbox<>(_ -> {});

        assertThatThrownBy(() -> Rpc.<Num, Num>flow(stub::serverStream, null)).hasMessage("request must not be null");
        assertThatThrownBy(() -> Rpc.flowBidi(stub::bidi, null)).hasMessage("requests must not be null");
        assertThatThrownBy(() -> Rpc.call(null, num(1))).hasMessage("method must not be null");
        assertThatThrownBy(() -> Rpc.respond(observer, null)).hasMessage("handler must not be null");
        assertThatThrownBy(() -> Rpc.stream(observer, null)).hasMessage("responses must not be null");
        assertThatThrownBy(() -> Rpc.stream(null, nums(1))).hasMessage("observer must not be null");
        assertThatThrownBy(() -> Rpc.stream(null, observer, nums(1))).hasMessage("scope must not be null");
    }

    private static StreamObserver<Num> wrapped(StreamObserver<Num> observer) {
        return new StreamObserver<>() {
            @Override
            public void onNext(Num value) {
                observer.onNext(value);
            }

            @Override
            public void onError(Throwable error) {
                observer.onError(error);
            }

            @Override
            public void onCompleted() {
                observer.onCompleted();
            }
        };
    }
}
