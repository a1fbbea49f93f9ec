package dev.weft.bench.rows;

import static dev.weft.Coroutines.withTimeout;

import dev.weft.bench.Group;
import dev.weft.bench.Placement;
import dev.weft.bench.Row;
import dev.weft.bench.VirtualThreads;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** One operation runs a block that returns at once under a timeout of a minute. */
@Row(group = Group.RUNTIME, title = "`withTimeout` that does not expire")
@State(Scope.Benchmark)
@OperationsPerInvocation(WithTimeout.COUNT)
public class WithTimeout {
    static final int COUNT = 10_000;

    @Param
    Placement on = Placement.DEFAULT;

    private final Duration limit = Duration.ofMinutes(1);

    @Benchmark
    public long weft() {
        return on.weft(() -> {
            long sum = 0;
            for (int i = 0; i < COUNT; i++) {
                int value = i;
                sum += withTimeout(limit, () -> value);
            }
            return sum;
        });
    }

    @Benchmark
    public long kotlinx() {
        return CoroutinePeers.unexpiredTimeout(on.kotlinx(), COUNT);
    }

    @Benchmark
    public long threads() throws Exception {
        return VirtualThreads.run(executor -> {
            long sum = 0;
            for (int i = 0; i < COUNT; i++) {
                int value = i;
                sum += executor.submit(() -> value).get(1, TimeUnit.MINUTES);
            }
            return sum;
        });
    }
}
