package dev.weft.bench.rows;

import static dev.weft.Coroutines.launch;

import dev.weft.bench.Group;
import dev.weft.bench.Placement;
import dev.weft.bench.Row;
import dev.weft.channel.Channel;
import dev.weft.flow.MutableStateFlow;
import java.util.concurrent.atomic.AtomicInteger;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** One operation is a new value that all 100 collectors see. The next waits for that, so conflation saves no work. */
@Row(group = Group.FLOWS, title = "`StateFlow` with 100 collectors", goal = 0.8)
@State(Scope.Benchmark)
@OperationsPerInvocation(FlowState.COUNT)
public class FlowState {
    static final int COUNT = 1_000;
    private static final int COLLECTORS = 100;

    @Benchmark
    public long weft() {
        return Placement.DEFAULT.weft(() -> {
            MutableStateFlow<Integer> state = MutableStateFlow.of(0);
            var sightings = new AtomicInteger();
            Channel<Integer> seenByAll = Channel.buffered(1);
            for (int i = 0; i < COLLECTORS; i++) {
                launch(() -> state.take(COUNT).collect(value -> {
                    if (sightings.incrementAndGet() % COLLECTORS == 0) {
                        seenByAll.send(value);
                    }
                }));
            }
            for (int i = 0; i < COUNT; i++) {
                state.setValue(seenByAll.receive() + 1);
            }
            return sightings.longValue();
        });
    }

    @Benchmark
    public long kotlinx() {
        return FlowPeers.stateSeenByAll(COLLECTORS, COUNT);
    }
}
