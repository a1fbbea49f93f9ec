package dev.weft.bench.rows;

import static dev.weft.Coroutines.async;
import static dev.weft.Coroutines.awaitAll;
import static dev.weft.Coroutines.coroutineScope;

import dev.weft.Deferred;
import dev.weft.bench.Group;
import dev.weft.bench.Placement;
import dev.weft.bench.Row;
import dev.weft.bench.Scopes;
import dev.weft.bench.Unit;
import dev.weft.bench.VirtualThreads;
import java.util.ArrayList;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import org.openjdk.jmh.annotations.Benchmark;

/** One operation is the whole tree: each leaf returns its number, and each other node adds up its children. */
@Row(group = Group.PROGRAMS, title = "Tree of a million `async` sums", unit = Unit.MILLIS)
public class TreeOfSums {
    private static final int LEAVES = 1_000_000;
    private static final int CHILDREN = 10;

    @Benchmark
    public long weft() {
        return checked(Placement.DEFAULT.weft(() -> sum(0, LEAVES)));
    }

    @Benchmark
    public long kotlinx() {
        return checked(CoroutinePeers.treeSum(LEAVES, CHILDREN));
    }

    @Benchmark
    public long threads() throws Exception {
        return checked(VirtualThreads.run(executor -> sumOnThreads(executor, 0, LEAVES)));
    }

    @Benchmark
    public long structured() throws Exception {
        return checked(VirtualThreads.run(_ -> sumInScopes(0, LEAVES)));
    }

    private static long sum(int first, int leaves) {
        if (leaves == 1) {
            return first;
        }
        int each = leaves / CHILDREN;
        return coroutineScope(() -> {
            var parts = new ArrayList<Deferred<Long>>(CHILDREN);
            for (int i = 0; i < CHILDREN; i++) {
                int start = first + i * each;
                parts.add(async(() -> sum(start, each)));
            }
            long sum = 0;
            for (long part : awaitAll(parts)) {
                sum += part;
            }
            return sum;
        });
    }

    private static long sumOnThreads(ExecutorService executor, int first, int leaves)
            throws InterruptedException, ExecutionException {
        if (leaves == 1) {
            return first;
        }
        int each = leaves / CHILDREN;
        var parts = new ArrayList<Future<Long>>(CHILDREN);
        for (int i = 0; i < CHILDREN; i++) {
            int start = first + i * each;
            parts.add(executor.submit(() -> sumOnThreads(executor, start, each)));
        }
        long sum = 0;
        for (Future<Long> part : parts) {
            sum += part.get();
        }
        return sum;
    }

    private static long sumInScopes(int first, int leaves) throws InterruptedException {
        if (leaves == 1) {
            return first;
        }
        int each = leaves / CHILDREN;
        var parts = new ArrayList<Callable<Long>>(CHILDREN);
        for (int i = 0; i < CHILDREN; i++) {
            int start = first + i * each;
            parts.add(() -> sumInScopes(start, each));
        }
        return Scopes.sum(parts);
    }

    private static long checked(long sum) {
        long expected = LEAVES * (LEAVES - 1L) / 2;
        if (sum != expected) {
            throw new IllegalStateException("The tree adds up to " + sum + " in place of " + expected);
        }
        return sum;
    }
}
