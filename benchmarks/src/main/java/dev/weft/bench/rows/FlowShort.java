package dev.weft.bench.rows;

import dev.weft.bench.Group;
import dev.weft.bench.Row;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** One operation builds and collects one of {@link FourChains} over a list of five, so a flow's fixed costs show. */
@Row(group = Group.FLOWS, title = "Flow: a chain over 5 values", needsFlag = true)
@State(Scope.Benchmark)
@OperationsPerInvocation(FourChains.CHAINS * FlowShort.LAPS)
public class FlowShort {
    static final int LAPS = 10_000;

    private final FourChains chains = new FourChains(FlowChains.Source.LIST, 5, LAPS);

    @Benchmark
    public long weft() {
        return chains.weft();
    }

    @Benchmark
    public long kotlinx() {
        return chains.kotlinx();
    }
}
