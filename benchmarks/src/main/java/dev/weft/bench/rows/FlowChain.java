package dev.weft.bench.rows;

import dev.weft.bench.Group;
import dev.weft.bench.Placement;
import dev.weft.bench.Row;
import dev.weft.flow.Flow;
import io.reactivex.rxjava3.core.Flowable;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import reactor.core.publisher.Flux;

/** One operation is a number that is tripled and, if it is even, added to a sum. */
@Row(group = Group.FLOWS, title = "Flow: `map`, `filter`, `fold`, the only flow in its JVM", needsFlag = true)
@State(Scope.Benchmark)
@OperationsPerInvocation(FlowChain.COUNT)
public class FlowChain {
    static final int COUNT = 1_000_000;

    @Benchmark
    public long weft() {
        return sumOfChain();
    }

    static long sumOfChain() {
        return Placement.DEFAULT.weft(() ->
                Flow.range(0, COUNT).map(n -> n * 3).filter(n -> n % 2 == 0).fold(0L, (sum, n) -> sum + n));
    }

    @Benchmark
    public long kotlinx() {
        return FlowPeers.chain(COUNT);
    }

    @Benchmark
    public long rxjava() {
        return Flowable.range(0, COUNT)
                .map(n -> n * 3)
                .filter(n -> n % 2 == 0)
                .reduce(0L, (sum, n) -> sum + n)
                .blockingGet();
    }

    @Benchmark
    public long reactor() {
        return Flux.range(0, COUNT)
                .map(n -> n * 3)
                .filter(n -> n % 2 == 0)
                .reduce(0L, (sum, n) -> sum + n)
                .blockOptional()
                .orElseThrow();
    }
}
