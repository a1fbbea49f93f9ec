package dev.weft.bench.rows;

import static dev.weft.Coroutines.launch;

import dev.weft.bench.Group;
import dev.weft.bench.Placement;
import dev.weft.bench.Row;
import dev.weft.bench.VirtualThreads;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** One operation is a child that stores a number. The parent launches them all and ends after the last. */
@Row(group = Group.RUNTIME, title = "Launch and join 1M")
@State(Scope.Benchmark)
@OperationsPerInvocation(LaunchAndJoin.COUNT)
public class LaunchAndJoin {
    static final int COUNT = 1_000_000;

    @Param
    Placement on = Placement.DEFAULT;

    private final int[] slots;

    public LaunchAndJoin() {
        this(COUNT);
    }

    /** The same work with another number of children. */
    public LaunchAndJoin(int count) {
        slots = new int[count];
    }

    @Benchmark
    public int[] weft() {
        return on.weft(() -> {
            for (int i = 0; i < slots.length; i++) {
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
            for (int i = 0; i < slots.length; i++) {
                int index = i;
                executor.execute(() -> slots[index] = index);
            }
            return slots;
        });
    }
}
