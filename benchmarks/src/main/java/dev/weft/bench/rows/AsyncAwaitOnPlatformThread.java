package dev.weft.bench.rows;

import static dev.weft.Coroutines.async;
import static dev.weft.Coroutines.runBlocking;

import dev.weft.bench.Group;
import dev.weft.bench.Placement;
import dev.weft.bench.Row;
import java.util.concurrent.Executors;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** As {@link AsyncAwait}, but the one who waits is the platform thread that called {@code runBlocking}. */
@Row(group = Group.RUNTIME, title = "`async` then `await` in the body of `runBlocking`")
@State(Scope.Benchmark)
@OperationsPerInvocation(AsyncAwaitOnPlatformThread.COUNT)
public class AsyncAwaitOnPlatformThread {
    static final int COUNT = 2_000;

    @Benchmark
    public long weft() {
        return runBlocking(() -> {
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
        return CoroutinePeers.asyncAwait(Placement.ONE_TURN.kotlinx(), COUNT);
    }

    @Benchmark
    public long threads() throws Exception {
        try (var executor = Executors.newVirtualThreadPerTaskExecutor()) {
            long sum = 0;
            for (int i = 0; i < COUNT; i++) {
                int value = i;
                sum += executor.submit(() -> value).get();
            }
            return sum;
        }
    }
}
