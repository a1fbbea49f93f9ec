package dev.weft.bench.programs;

import static dev.weft.Coroutines.async;
import static dev.weft.Coroutines.awaitAll;
import static dev.weft.Coroutines.coroutineScope;

import dev.weft.Deferred;
import dev.weft.bench.Cost;
import dev.weft.bench.Line;
import dev.weft.bench.Placement;
import dev.weft.bench.Program;
import dev.weft.bench.ProgramLines;
import dev.weft.bench.Row;
import dev.weft.bench.Scopes;
import dev.weft.bench.Unit;
import dev.weft.bench.VirtualThreads;
import dev.weft.bench.rows.CoroutinePeers;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.function.DoubleConsumer;

/** Each leaf returns its number, and each other node adds up its children. */
public final class TreeOfSums implements Program {
    private static final int LEAVES = 1_000_000;
    private static final int CHILDREN = 10;

    @Override
    public List<Line> lines() {
        return ProgramLines.ofWork("Tree of a million `async` sums", Unit.MILLIS, ProgramLines.asGoodAsThreads(0.8));
    }

    @Override
    public List<String> contenders() {
        return List.of(Row.WEFT, Row.UNTUNED, Row.KOTLINX, Row.THREADS, Row.STRUCTURED);
    }

    @Override
    public void measure(String contender, Duration time, DoubleConsumer report) throws Exception {
        Cost.ofWarm(time, () -> check(sumBy(contender))).report(Unit.MILLIS, report);
    }

    private static long sumBy(String contender) throws Exception {
        return switch (contender) {
            case Row.KOTLINX -> CoroutinePeers.treeSum(LEAVES, CHILDREN);
            case Row.THREADS -> VirtualThreads.run(executor -> sumOnThreads(executor, 0, LEAVES));
            case Row.STRUCTURED -> VirtualThreads.run(_ -> sumInScopes(0, LEAVES));
            default -> Placement.DEFAULT.weft(() -> sum(0, LEAVES));
        };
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

    private static void check(long sum) {
        long expected = LEAVES * (LEAVES - 1L) / 2;
        if (sum != expected) {
            throw new IllegalStateException("The tree adds up to " + sum + " in place of " + expected);
        }
    }
}
