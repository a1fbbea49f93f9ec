package dev.weft.bench.rows;

import dev.weft.bench.Group;
import dev.weft.bench.Placement;
import dev.weft.bench.Row;
import dev.weft.flow.Flow;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** One operation is an element that one of two flows emits. Either library may combine several in one step. */
@Row(group = Group.FLOWS, title = "Flow: `combine`")
@State(Scope.Benchmark)
@OperationsPerInvocation(FlowCombine.COUNT)
public class FlowCombine {
    static final int COUNT = 100_000;

    @Benchmark
    public long weft() {
        return Placement.DEFAULT.weft(() -> Flow.range(0, COUNT / 2)
                .combine(Flow.range(0, COUNT / 2), Integer::sum)
                .fold(0L, (sum, n) -> sum + n));
    }

    @Benchmark
    public long kotlinx() {
        return FlowPeers.combined(COUNT / 2);
    }
}
