package dev.weft.bench.rows;

import static dev.weft.Coroutines.delay;
import static dev.weft.Coroutines.launch;
import static dev.weft.test.TestCoroutines.runTest;

import dev.weft.bench.Group;
import dev.weft.bench.Row;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** One operation is a delay that a test's clock skips. The delays are shared evenly among the coroutines. */
@Row(group = Group.VIRTUAL_TIME, title = "100,000 virtual delays")
@State(Scope.Benchmark)
@OperationsPerInvocation(VirtualDelays.COUNT)
public class VirtualDelays {
    static final int COUNT = 100_000;
    private static final long MILLIS = 1_000;

    @Param({"1", "100"})
    int coroutines;

    @Benchmark
    public void weft() {
        int each = COUNT / coroutines;
        runTest(() -> {
            for (int child = 0; child < coroutines; child++) {
                launch(() -> {
                    for (int i = 0; i < each; i++) {
                        delay(MILLIS);
                    }
                });
            }
        });
    }

    @Benchmark
    public void kotlinx() {
        VirtualTimePeers.virtualDelays(coroutines, COUNT / coroutines, MILLIS);
    }
}
