package dev.weft.grpc;

import dev.weft.flow.Flow;
import dev.weft.grpc.proto.Num;
import dev.weft.grpc.proto.NumbersGrpc.NumbersStub;
import java.util.List;

/** The four kinds of call, behind one shape. */
enum Kind {
    UNARY,
    SERVER_STREAM,
    CLIENT_STREAM,
    BIDI;

    static Num num(long value) {
        return Num.newBuilder().setValue(value).build();
    }

    static Flow<Num> nums(int count) {
        return Flow.range(0, count).map(n -> num(n));
    }

    /** The kinds with a single request send the first. */
    Flow<Num> responses(NumbersStub stub, Flow<Num> requests) {
        return switch (this) {
            case UNARY -> Flow.flow(out -> out.emit(Rpc.call(stub::unary, requests.first())));
            case SERVER_STREAM -> Rpc.flow(stub::serverStream, requests.first());
            case CLIENT_STREAM -> Flow.flow(out -> out.emit(Rpc.callClientStream(stub::clientStream, requests)));
            case BIDI -> Rpc.flowBidi(stub::bidi, requests);
        };
    }

    List<Long> call(NumbersStub stub) {
        return responses(stub, Flow.of(num(1))).map(Num::getValue).toList();
    }
}
