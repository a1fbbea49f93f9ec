package dev.weft.bench.rows;

import dev.weft.bench.Group;
import dev.weft.bench.Row;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** One operation is an element that goes from one producer to one consumer. */
@Row(group = Group.CHANNELS, title = "Channel, buffer of 64", goal = 2)
@State(Scope.Benchmark)
@OperationsPerInvocation(ChannelBuffered.COUNT)
public class ChannelBuffered {
    static final int COUNT = 100_000;

    @Benchmark
    public long weft() {
        return BufferedTraffic.weft(1, COUNT);
    }

    @Benchmark
    public long kotlinx() {
        return ChannelPeers.bufferedTraffic(BufferedTraffic.CAPACITY, 1, COUNT);
    }

    @Benchmark
    public long threads() throws Exception {
        return BufferedTraffic.threads(1, COUNT);
    }
}
