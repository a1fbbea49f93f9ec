package dev.weft.grpc;

import dev.weft.CoroutineScope;
import dev.weft.flow.Flow;
import dev.weft.grpc.proto.Num;
import dev.weft.grpc.proto.NumbersGrpc.NumbersImplBase;
import io.grpc.stub.StreamObserver;
import java.util.function.UnaryOperator;

/** Serves all four kinds of call with one function. Those with a single response send its last. */
final class FlowService extends NumbersImplBase {
    private final CoroutineScope scope;
    private final UnaryOperator<Flow<Num>> handler;

    FlowService(CoroutineScope scope, UnaryOperator<Flow<Num>> handler) {
        this.scope = scope;
        this.handler = handler;
    }

    @Override
    public void unary(Num request, StreamObserver<Num> observer) {
        Rpc.respond(scope, observer, () -> handler.apply(Flow.of(request)).last());
    }

    @Override
    public void serverStream(Num request, StreamObserver<Num> observer) {
        Rpc.stream(scope, observer, handler.apply(Flow.of(request)));
    }

    @Override
    public StreamObserver<Num> clientStream(StreamObserver<Num> observer) {
        return Rpc.respondClientStream(
                scope, observer, requests -> handler.apply(requests).last());
    }

    @Override
    public StreamObserver<Num> bidi(StreamObserver<Num> observer) {
        return Rpc.streamBidi(scope, observer, handler::apply);
    }
}
