package dev.weft.bench.rows;

import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.runBlocking;
import static dev.weft.Coroutines.yieldNow;

import dev.weft.bench.Group;
import dev.weft.bench.Row;
import dev.weft.swing.SwingDispatchers;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;

/** One operation gives up Swing's event thread and resumes as its next event. */
@Row(group = Group.SWING, title = "Swing: `yieldNow`", limit = 10_000, needsFlag = true)
@OperationsPerInvocation(SwingYield.COUNT)
public class SwingYield {
    static final int COUNT = 10_000;

    @Benchmark
    public void weft() {
        runBlocking(() -> {
            launch(SwingDispatchers.swing(), () -> {
                for (int i = 0; i < COUNT; i++) {
                    yieldNow();
                }
            });
        });
    }

    @Benchmark
    public void kotlinx() {
        SwingPeers.yieldOnSwing(COUNT);
    }
}
