package dev.weft.bench.programs;

import dev.weft.bench.Cost;
import dev.weft.bench.Line;
import dev.weft.bench.Program;
import dev.weft.bench.ProgramLines;
import dev.weft.bench.Row;
import dev.weft.bench.Target;
import dev.weft.bench.Unit;
import io.grpc.ManagedChannel;
import io.grpc.MethodDescriptor.MethodType;
import io.grpc.Server;
import io.grpc.ServerServiceDefinition;
import io.grpc.netty.shaded.io.grpc.netty.NettyChannelBuilder;
import io.grpc.netty.shaded.io.grpc.netty.NettyServerBuilder;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleConsumer;

/** Streams of messages over Netty on loopback. One operation is a message that reaches the client. */
abstract class GrpcStreams implements Program {
    private static final int COUNT = 10_000;

    private final String title;
    private final MethodType type;

    GrpcStreams(String title, MethodType type) {
        this.title = title;
        this.type = type;
    }

    @Override
    public List<Line> lines() {
        var targets = new ArrayList<>(ProgramLines.asGoodAsThreads(1));
        targets.add(new Target.Beats(Row.WEFT, 1, List.of(Row.KOTLINX)));
        return ProgramLines.ofWork(title, Unit.MICROS, targets);
    }

    @Override
    public void measure(String contender, Duration time, DoubleConsumer report) throws Exception {
        costOfMessage(contender, time, COUNT).report(Unit.MICROS, report);
    }

    Cost costOfMessage(String contender, Duration time, int count) throws Exception {
        GrpcEnds ends = GrpcEnds.of(contender, type);
        Server server = NettyServerBuilder.forAddress(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0))
                .addService(ServerServiceDefinition.builder(GrpcEnds.SERVICE)
                        .addMethod(ends.server())
                        .build())
                .build()
                .start();
        ManagedChannel channel = NettyChannelBuilder.forAddress(
                        server.getListenSockets().getFirst())
                .usePlaintext()
                .build();
        try {
            return Cost.ofWarm(time, () -> check(ends.sum(channel, count), count))
                    .per(count);
        } finally {
            channel.shutdownNow();
            server.shutdownNow();
        }
    }

    private static void check(long sum, int count) {
        if (sum != count * (count - 1L) / 2) {
            throw new IllegalStateException("The numbers below " + count + " add up to " + sum);
        }
    }
}
