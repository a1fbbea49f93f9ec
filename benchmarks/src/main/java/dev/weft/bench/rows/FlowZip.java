package dev.weft.bench.rows;

import dev.weft.bench.Group;
import dev.weft.bench.Placement;
import dev.weft.bench.Row;
import dev.weft.flow.Flow;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** One operation is a pair, with an element from each of two flows. */
@Row(group = Group.FLOWS, title = "Flow: `zip`")
@State(Scope.Benchmark)
@OperationsPerInvocation(FlowZip.COUNT)
public class FlowZip {
    static final int COUNT = 50_000;

    @Benchmark
    public long weft() {
        return Placement.DEFAULT.weft(() ->
                Flow.range(0, COUNT).zip(Flow.range(0, COUNT), Integer::sum).fold(0L, (sum, n) -> sum + n));
    }

    @Benchmark
    public long kotlinx() {
        return FlowPeers.zipped(COUNT);
    }
}
