package dev.weft.bench.rows;

import static dev.weft.Coroutines.async;

import dev.weft.bench.Group;
import dev.weft.bench.Placement;
import dev.weft.bench.Row;
import dev.weft.bench.VirtualThreads;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** One operation starts a child and waits for its value. */
@Row(group = Group.RUNTIME, title = "`async` then `await`", goal = 1.2)
@State(Scope.Benchmark)
@OperationsPerInvocation(AsyncAwait.COUNT)
public class AsyncAwait {
    static final int COUNT = 10_000;

    @Param
    Placement on = Placement.DEFAULT;

    @Benchmark
    public long weft() {
        return on.weft(() -> {
            long sum = 0;
            for (int i = 0; i < COUNT; i++) {
                int value = i;
                sum += async(() -> value).await();
            }
            return sum;
        });
    }

    @Benchmark
    public long kotlinx() {
        return CoroutinePeers.asyncAwait(on.kotlinx(), COUNT);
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
