package dev.weft.bench.rows;

import static dev.weft.bench.Row.KOTLINX;
import static dev.weft.bench.Row.THREADS;
import static dev.weft.bench.Row.UNTUNED;

import dev.weft.bench.Row;
import dev.weft.bench.Row.Goal;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** One operation is an element that goes from any producer to any consumer, through a buffer of 64. */
@Row(
        title = "Channel, 4 producers and 4 consumers",
        goals = {@Goal(times = 1, peers = KOTLINX), @Goal(of = UNTUNED, times = 1, peers = THREADS)})
@State(Scope.Benchmark)
@OperationsPerInvocation(ChannelManyToMany.COUNT)
public class ChannelManyToMany {
    static final int COUNT = 100_000;
    private static final int PAIRS = 4;

    @Benchmark
    public long weft() {
        return BufferedTraffic.weft(PAIRS, COUNT / PAIRS);
    }

    @Benchmark
    public long kotlinx() {
        return ChannelPeers.bufferedTraffic(BufferedTraffic.CAPACITY, PAIRS, COUNT / PAIRS);
    }

    @Benchmark
    public long threads() throws Exception {
        return BufferedTraffic.threads(PAIRS, COUNT / PAIRS);
    }
}
