package dev.weft.bench.rows;

import static dev.weft.Coroutines.withContext;

import dev.weft.Dispatchers;
import dev.weft.bench.Group;
import dev.weft.bench.Placement;
import dev.weft.bench.Row;
import dev.weft.bench.VirtualThreads;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** One operation goes to the dispatcher for blocking calls and comes back with a value. */
@Row(
        group = Group.RUNTIME,
        title = "`withContext(IO)`",
        skipsWorkOn = {Placement.ONE_TURN, Placement.DEFAULT})
@State(Scope.Benchmark)
@OperationsPerInvocation(WithContextIo.COUNT)
public class WithContextIo {
    static final int COUNT = 2_000;

    @Param
    Placement on = Placement.DEFAULT;

    @Benchmark
    public long weft() {
        return on.weft(() -> {
            long sum = 0;
            for (int i = 0; i < COUNT; i++) {
                int value = i;
                sum += withContext(Dispatchers.IO, () -> value);
            }
            return sum;
        });
    }

    @Benchmark
    public long kotlinx() {
        return CoroutinePeers.switchToIo(on.kotlinx(), COUNT);
    }

    @Benchmark
    public long threads() throws Exception {
        return VirtualThreads.run(executor -> {
            long sum = 0;
            for (int i = 0; i < COUNT; i++) {
                int value = i;
                sum += executor.submit(() -> value).get();
            }
            return sum;
        });
    }
}
