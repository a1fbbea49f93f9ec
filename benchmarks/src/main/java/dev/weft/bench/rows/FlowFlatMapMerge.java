package dev.weft.bench.rows;

import dev.weft.bench.Group;
import dev.weft.bench.Placement;
import dev.weft.bench.Row;
import dev.weft.flow.Flow;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** One operation is an element of one of a thousand inner flows, of which 16 run at once. */
@Row(group = Group.FLOWS, title = "Flow: `flatMapMerge`")
@State(Scope.Benchmark)
@OperationsPerInvocation(FlowFlatMapMerge.COUNT)
public class FlowFlatMapMerge {
    static final int COUNT = 100_000;
    private static final int INNER_SIZE = 100;
    private static final int CONCURRENCY = 16;

    @Benchmark
    public long weft() {
        return Placement.DEFAULT.weft(() -> Flow.range(0, COUNT / INNER_SIZE)
                .flatMapMerge(CONCURRENCY, _ -> Flow.range(0, INNER_SIZE))
                .fold(0L, (sum, n) -> sum + n));
    }

    @Benchmark
    public long kotlinx() {
        return FlowPeers.mergeInnerFlows(CONCURRENCY, COUNT / INNER_SIZE, INNER_SIZE);
    }
}
