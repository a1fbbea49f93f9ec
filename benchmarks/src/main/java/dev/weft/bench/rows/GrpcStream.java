package dev.weft.bench.rows;

import com.google.protobuf.Int32Value;
import dev.weft.bench.Group;
import dev.weft.bench.Placement;
import dev.weft.bench.Row;
import dev.weft.flow.Flow;
import dev.weft.grpc.Rpc;
import io.grpc.CallOptions;
import io.grpc.ClientCall;
import io.grpc.ManagedChannel;
import io.grpc.MethodDescriptor;
import io.grpc.MethodDescriptor.MethodType;
import io.grpc.Server;
import io.grpc.ServerServiceDefinition;
import io.grpc.netty.shaded.io.grpc.netty.NettyChannelBuilder;
import io.grpc.netty.shaded.io.grpc.netty.NettyServerBuilder;
import io.grpc.protobuf.ProtoUtils;
import io.grpc.stub.ClientCalls;
import io.grpc.stub.ServerCalls;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** One operation is a message that reaches the client. Each contender is both the client and the server. */
@Row(group = Group.REMOTE, title = "gRPC: a message of a stream", goal = 1)
@State(Scope.Benchmark)
@OperationsPerInvocation(GrpcStream.COUNT)
@SuppressWarnings("NullAway.Init") // JMH sets the parameter and calls start()
public class GrpcStream {
    static final int COUNT = 10_000;

    /** Where the messages come from. */
    public enum Kind {
        /** The server makes them. */
        SERVER_STREAMING,

        /** The client makes them, and the server sends each back. */
        BIDI_STREAMING
    }

    @Param
    public Kind kind;

    /** A test sends fewer. */
    int count = COUNT;

    private MethodDescriptor<Int32Value, Int32Value> byWeft;
    private MethodDescriptor<Int32Value, Int32Value> byKotlin;
    private Server server;
    private ManagedChannel channel;

    @Setup
    public void start() throws IOException {
        byWeft = method("Weft");
        byKotlin = method("Kotlin");
        var service = ServerServiceDefinition.builder("Numbers");
        switch (kind) {
            case SERVER_STREAMING ->
                service.addMethod(GrpcPeers.serveCount(byKotlin))
                        .addMethod(
                                byWeft,
                                ServerCalls.asyncServerStreamingCall(
                                        (asked, observer) -> Rpc.stream(observer, messages(asked.getValue()))));
            case BIDI_STREAMING ->
                service.addMethod(GrpcPeers.serveEcho(byKotlin))
                        .addMethod(
                                byWeft,
                                ServerCalls.asyncBidiStreamingCall(
                                        observer -> Rpc.<Int32Value, Int32Value>streamBidi(observer, all -> all)));
        }
        server = NettyServerBuilder.forAddress(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0))
                .addService(service.build())
                .build()
                .start();
        channel = NettyChannelBuilder.forAddress(server.getListenSockets().getFirst())
                .usePlaintext()
                .build();
    }

    @TearDown
    public void stop() {
        channel.shutdownNow();
        server.shutdownNow();
    }

    @Benchmark
    public long weft() {
        Flow<Int32Value> responses = switch (kind) {
            case SERVER_STREAMING ->
                Rpc.flow(
                        (asked, observer) -> ClientCalls.asyncServerStreamingCall(newCall(), asked, observer),
                        Int32Value.of(count));
            case BIDI_STREAMING ->
                Rpc.flowBidi(observer -> ClientCalls.asyncBidiStreamingCall(newCall(), observer), messages(count));
        };
        return Placement.DEFAULT.weft(() -> responses.fold(0L, (sum, n) -> sum + n.getValue()));
    }

    @Benchmark
    public long kotlinx() {
        return switch (kind) {
            case SERVER_STREAMING -> GrpcPeers.count(channel, byKotlin, count);
            case BIDI_STREAMING -> GrpcPeers.echo(channel, byKotlin, count);
        };
    }

    private ClientCall<Int32Value, Int32Value> newCall() {
        return channel.newCall(byWeft, CallOptions.DEFAULT);
    }

    private static Flow<Int32Value> messages(int count) {
        return Flow.range(0, count).map(Int32Value::of);
    }

    private MethodDescriptor<Int32Value, Int32Value> method(String name) {
        var marshaller = ProtoUtils.marshaller(Int32Value.getDefaultInstance());
        return MethodDescriptor.newBuilder(marshaller, marshaller)
                .setType(MethodType.valueOf(kind.name()))
                .setFullMethodName("Numbers/" + name)
                .build();
    }
}
