package dev.weft.bench.rows;

import dev.weft.bench.Group;
import dev.weft.bench.Placement;
import dev.weft.bench.Row;
import dev.weft.flow.Flow;
import dev.weft.reactor.Reactor;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import reactor.core.publisher.Flux;

/** One operation is an element that goes through a {@code Flux}, hidden so that neither library can unwrap it. */
@Row(group = Group.REACTOR, title = "Flow: through a `Flux` and back")
@State(Scope.Benchmark)
@OperationsPerInvocation(ReactorRoundTrip.COUNT)
public class ReactorRoundTrip {
    static final int COUNT = 100_000;

    @Benchmark
    public long weft() {
        return Placement.DEFAULT.weft(() -> {
            Flux<Integer> numbers = Reactor.asFlux(Flow.range(0, COUNT)).hide();
            return Reactor.asFlow(numbers).fold(0L, (sum, n) -> sum + n);
        });
    }

    @Benchmark
    public long kotlinx() {
        return FlowPeers.throughFlux(COUNT);
    }
}
