package dev.weft.bench.rows;

import static dev.weft.Coroutines.async;
import static dev.weft.Coroutines.runBlocking;
import static dev.weft.Coroutines.withContext;

import dev.weft.Dispatchers;
import dev.weft.bench.Group;
import dev.weft.bench.Row;
import dev.weft.swing.SwingDispatchers;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;

/** One operation goes from Swing's event thread to the default dispatcher and comes back with a value. */
@Row(group = Group.SWING, title = "Swing: `withContext(DEFAULT)`", needsFlag = true)
@OperationsPerInvocation(SwingWithContext.COUNT)
public class SwingWithContext {
    static final int COUNT = 2_000;

    @Benchmark
    public long weft() {
        return runBlocking(() -> {
            return async(SwingDispatchers.swing(), SwingWithContext::leaveAndReturn)
                    .await();
        });
    }

    @Benchmark
    public long kotlinx() {
        return SwingPeers.leaveSwingAndReturn(COUNT);
    }

    private static long leaveAndReturn() {
        long sum = 0;
        for (int i = 0; i < COUNT; i++) {
            int value = i;
            sum += withContext(Dispatchers.DEFAULT, () -> value);
        }
        return sum;
    }
}
