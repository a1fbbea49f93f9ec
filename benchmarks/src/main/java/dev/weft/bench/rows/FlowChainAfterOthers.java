package dev.weft.bench.rows;

import dev.weft.bench.Group;
import dev.weft.bench.Row;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.infra.BenchmarkParams;

/** The work of {@link FlowChain}, once the JIT has seen the library's operators in {@link FourChains}. */
@Row(group = Group.FLOWS, title = "Flow: `map`, `filter`, `fold`, after other flows", goal = 1, needsFlag = true)
@State(Scope.Benchmark)
@OperationsPerInvocation(FlowChain.COUNT)
public class FlowChainAfterOthers {
    @Setup
    public void runOtherFlows(BenchmarkParams params) {
        boolean kotlinx = params.getBenchmark().endsWith(Row.KOTLINX);
        for (var source : FlowChains.Source.values()) {
            var others = new FourChains(source, 1000, 300);
            var _ = kotlinx ? others.kotlinx() : others.weft();
        }
    }

    @Benchmark
    public long weft() {
        return FlowChain.sumOfChain();
    }

    @Benchmark
    public long kotlinx() {
        return FlowPeers.chain(FlowChain.COUNT);
    }
}
