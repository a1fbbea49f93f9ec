package dev.weft.bench.rows;

import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.yieldNow;

import dev.weft.bench.Group;
import dev.weft.bench.Placement;
import dev.weft.bench.Row;
import dev.weft.bench.VirtualThreads;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** One operation is a yield by one of two coroutines that do nothing else. */
@Row(group = Group.RUNTIME, title = "`yieldNow`, two coroutines", skipsWorkOn = Placement.DEFAULT)
@State(Scope.Benchmark)
@OperationsPerInvocation(YieldNow.COUNT)
public class YieldNow {
    static final int COUNT = 100_000;

    @Param
    Placement on = Placement.DEFAULT;

    @Benchmark
    public int weft() {
        return on.weft(() -> {
            for (int child = 0; child < 2; child++) {
                launch(() -> {
                    for (int i = 0; i < COUNT / 2; i++) {
                        yieldNow();
                    }
                });
            }
            return COUNT;
        });
    }

    @Benchmark
    public void kotlinx() {
        CoroutinePeers.yieldInPair(on.kotlinx(), COUNT / 2);
    }

    @SuppressWarnings("ThreadPriorityCheck") // The yield is the work.
    @Benchmark
    public int threads() throws Exception {
        return VirtualThreads.run(executor -> {
            for (int child = 0; child < 2; child++) {
                executor.execute(() -> {
                    for (int i = 0; i < COUNT / 2; i++) {
                        Thread.yield();
                    }
                });
            }
            return COUNT;
        });
    }
}
