package dev.weft.bench.rows;

import dev.weft.bench.Group;
import dev.weft.bench.Placement;
import dev.weft.bench.Row;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** One operation is an element that goes from one producer to one consumer. */
@Row(group = Group.CHANNELS, title = "Channel, buffer of 64", goal = 2)
@State(Scope.Benchmark)
@OperationsPerInvocation(ChannelBuffered.COUNT)
public class ChannelBuffered {
    static final int COUNT = 100_000;

    @Param
    Placement on = Placement.DEFAULT;

    @Benchmark
    public long weft() {
        return BufferedTraffic.weft(on, 1, COUNT);
    }

    @Benchmark
    public long kotlinx() {
        return ChannelPeers.bufferedTraffic(on.kotlinx(), BufferedTraffic.CAPACITY, 1, COUNT);
    }

    @Benchmark
    public long threads() throws Exception {
        return BufferedTraffic.threads(1, COUNT);
    }
}
