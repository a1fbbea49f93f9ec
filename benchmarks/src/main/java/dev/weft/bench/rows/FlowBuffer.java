package dev.weft.bench.rows;

import dev.weft.bench.Group;
import dev.weft.bench.Placement;
import dev.weft.bench.Row;
import dev.weft.flow.Flow;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** One operation is an element that crosses a buffer of 64. */
@Row(group = Group.FLOWS, title = "Flow: `buffer`")
@State(Scope.Benchmark)
@OperationsPerInvocation(FlowBuffer.COUNT)
public class FlowBuffer {
    static final int COUNT = 100_000;

    @Benchmark
    public long weft() {
        return Placement.DEFAULT.weft(
                () -> Flow.range(0, COUNT).buffer(BufferedTraffic.CAPACITY).fold(0L, (sum, n) -> sum + n));
    }

    @Benchmark
    public long kotlinx() {
        return FlowPeers.buffered(BufferedTraffic.CAPACITY, COUNT);
    }
}
