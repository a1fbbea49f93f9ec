package dev.weft.bench.programs;

import com.google.protobuf.Int32Value;
import dev.weft.bench.Placement;
import dev.weft.bench.Row;
import dev.weft.bench.rows.GrpcPeers;
import dev.weft.flow.Flow;
import dev.weft.grpc.Rpc;
import io.grpc.CallOptions;
import io.grpc.Channel;
import io.grpc.MethodDescriptor;
import io.grpc.MethodDescriptor.MethodType;
import io.grpc.ServerMethodDefinition;
import io.grpc.protobuf.ProtoUtils;
import io.grpc.stub.ClientCalls;
import io.grpc.stub.ServerCalls;

/** A contender's server and client of one streaming method, written with the functions that generated code calls. */
interface GrpcEnds {
    String SERVICE = "Numbers";

    static GrpcEnds of(String contender, MethodType type) {
        var marshaller = ProtoUtils.marshaller(Int32Value.getDefaultInstance());
        var method = MethodDescriptor.newBuilder(marshaller, marshaller)
                .setType(type)
                .setFullMethodName(SERVICE + "/Stream")
                .build();
        return switch (contender) {
            case Row.KOTLINX -> new OnKotlinx(method);
            case Row.THREADS -> new GrpcOnThreads(method);
            default -> new OnWeft(method);
        };
    }

    MethodDescriptor<Int32Value, Int32Value> method();

    /** Whether the server sends the client's messages back. Otherwise it makes as many as it is asked for. */
    default boolean echoes() {
        return method().getType() == MethodType.BIDI_STREAMING;
    }

    ServerMethodDefinition<Int32Value, Int32Value> server();

    /** Makes one call that carries the numbers below {@code count}, and adds up those that arrive. */
    long sum(Channel channel, int count) throws Exception;

    record OnWeft(MethodDescriptor<Int32Value, Int32Value> method) implements GrpcEnds {
        @Override
        public ServerMethodDefinition<Int32Value, Int32Value> server() {
            return ServerMethodDefinition.create(
                    method,
                    echoes()
                            ? ServerCalls.asyncBidiStreamingCall(
                                    observer -> Rpc.<Int32Value, Int32Value>streamBidi(observer, all -> all))
                            : ServerCalls.asyncServerStreamingCall(
                                    (asked, observer) -> Rpc.stream(observer, messages(asked.getValue()))));
        }

        @Override
        public long sum(Channel channel, int count) {
            var call = channel.newCall(method, CallOptions.DEFAULT);
            Flow<Int32Value> responses = echoes()
                    ? Rpc.flowBidi(observer -> ClientCalls.asyncBidiStreamingCall(call, observer), messages(count))
                    : Rpc.flow(
                            (asked, observer) -> ClientCalls.asyncServerStreamingCall(call, asked, observer),
                            Int32Value.of(count));
            return Placement.DEFAULT.weft(() -> responses.fold(0L, (sum, n) -> sum + n.getValue()));
        }

        private static Flow<Int32Value> messages(int count) {
            return Flow.range(0, count).map(Int32Value::of);
        }
    }

    record OnKotlinx(MethodDescriptor<Int32Value, Int32Value> method) implements GrpcEnds {
        @Override
        public ServerMethodDefinition<Int32Value, Int32Value> server() {
            return echoes() ? GrpcPeers.serveEcho(method) : GrpcPeers.serveCount(method);
        }

        @Override
        public long sum(Channel channel, int count) {
            return echoes() ? GrpcPeers.echo(channel, method, count) : GrpcPeers.count(channel, method, count);
        }
    }
}
