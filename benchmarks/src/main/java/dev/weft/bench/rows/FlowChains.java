package dev.weft.bench.rows;

import dev.weft.bench.Group;
import dev.weft.bench.Row;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** One operation is a number that enters one of {@link FourChains}. */
@Row(group = Group.FLOWS, title = "Flow: four chains to `collect`", goal = 1.5, needsFlag = true)
@State(Scope.Benchmark)
@OperationsPerInvocation(FourChains.CHAINS * FlowChains.LENGTH)
public class FlowChains {
    static final int LENGTH = 100_000;

    /** Where the numbers come from. */
    public enum Source {
        LIST,

        /** A loop in the builder {@code flow}. */
        FLOW
    }

    @Param
    Source from = Source.LIST;

    @SuppressWarnings("NullAway.Init") // JMH calls prepare first.
    private FourChains chains;

    @Setup
    public void prepare() {
        chains = new FourChains(from, LENGTH, 1);
    }

    @Benchmark
    public long weft() {
        return chains.weft();
    }

    @Benchmark
    public long kotlinx() {
        return chains.kotlinx();
    }
}
