package echo;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.weft.flow.Flow;
import dev.weft.grpc.Rpc;
import io.grpc.CallOptions;
import io.grpc.MethodDescriptor;
import io.grpc.ServerServiceDefinition;
import io.grpc.netty.shaded.io.grpc.netty.NettyChannelBuilder;
import io.grpc.netty.shaded.io.grpc.netty.NettyServerBuilder;
import io.grpc.stub.ClientCalls;
import io.grpc.stub.ServerCalls;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;

/** Streams two words to a server on loopback, and back. */
public final class Main implements MethodDescriptor.Marshaller<String> {
    void main() throws IOException {
        var method = MethodDescriptor.newBuilder(this, this)
                .setType(MethodDescriptor.MethodType.BIDI_STREAMING)
                .setFullMethodName("Words/Echo")
                .build();
        var service = ServerServiceDefinition.builder("Words")
                .addMethod(method, ServerCalls.asyncBidiStreamingCall(observer -> Rpc.streamBidi(observer, all -> all)))
                .build();
        var server = NettyServerBuilder.forAddress(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0))
                .addService(service)
                .build()
                .start();
        var channel = NettyChannelBuilder.forAddress(server.getListenSockets().getFirst())
                .usePlaintext()
                .build();
        try {
            Flow<String> echoed = Rpc.<String, String>flowBidi(
                    observer ->
                            ClientCalls.asyncBidiStreamingCall(channel.newCall(method, CallOptions.DEFAULT), observer),
                    Flow.of("warp", "weft"));
            IO.println(Rpc.class.getModule().getName() + " " + echoed.toList());
        } finally {
            channel.shutdown();
            server.shutdown();
        }
    }

    @Override
    public InputStream stream(String word) {
        return new ByteArrayInputStream(word.getBytes(UTF_8));
    }

    @Override
    public String parse(InputStream bytes) {
        try {
            return new String(bytes.readAllBytes(), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
