package dev.weft.bench.rows;

import dev.weft.bench.Group;
import dev.weft.bench.Placement;
import dev.weft.bench.Row;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** One operation is an element that goes from any producer to any consumer, through a buffer of 64. */
@Row(group = Group.CHANNELS, title = "Channel, 4 producers and 4 consumers")
@State(Scope.Benchmark)
@OperationsPerInvocation(ChannelManyToMany.COUNT)
public class ChannelManyToMany {
    static final int COUNT = 100_000;
    private static final int PAIRS = 4;

    @Benchmark
    public long weft() {
        return BufferedTraffic.weft(Placement.DEFAULT, PAIRS, COUNT / PAIRS);
    }

    @Benchmark
    public long kotlinx() {
        return ChannelPeers.bufferedTraffic(
                Placement.DEFAULT.kotlinx(), BufferedTraffic.CAPACITY, PAIRS, COUNT / PAIRS);
    }

    @Benchmark
    public long threads() throws Exception {
        return BufferedTraffic.threads(PAIRS, COUNT / PAIRS);
    }
}
