package dev.weft.bench.rows;

import static dev.weft.Coroutines.launch;
import static dev.weft.bench.Row.KOTLINX;
import static dev.weft.bench.Row.THREADS;
import static dev.weft.bench.Row.UNTUNED;

import dev.weft.bench.Placement;
import dev.weft.bench.Row;
import dev.weft.bench.Row.Goal;
import dev.weft.bench.VirtualThreads;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** One operation is a child that stores a number. The parent launches them all and ends after the last. */
@Row(
        title = "Launch and join 1M",
        goals = {@Goal(times = 2, peers = KOTLINX), @Goal(of = UNTUNED, times = 1, peers = THREADS)})
@State(Scope.Benchmark)
@OperationsPerInvocation(LaunchAndJoin.COUNT)
public class LaunchAndJoin {
    static final int COUNT = 1_000_000;

    @Param
    Placement on = Placement.DEFAULT;

    private final int[] slots = new int[COUNT];

    @Benchmark
    public int[] weft() {
        return on.weft(() -> {
            for (int i = 0; i < COUNT; i++) {
                int index = i;
                launch(() -> slots[index] = index);
            }
            return slots;
        });
    }

    @Benchmark
    public int[] kotlinx() {
        CoroutinePeers.launchAndJoin(on.kotlinx(), slots);
        return slots;
    }

    @Benchmark
    public int[] threads() throws Exception {
        return VirtualThreads.run(executor -> {
            for (int i = 0; i < COUNT; i++) {
                int index = i;
                executor.execute(() -> slots[index] = index);
            }
            return slots;
        });
    }
}
