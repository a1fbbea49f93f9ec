package dev.weft.bench.programs;

import dev.weft.bench.Line;
import dev.weft.bench.Program;
import dev.weft.bench.ProgramLines;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.DoubleConsumer;
import java.util.stream.Stream;

/**
 * Other code's plain virtual threads use sockets, in a JVM where the contender was the first to wait on one. The JDK
 * starts its poller threads at that first wait, and they inherit the scheduler of the thread that waits.
 */
public final class Bystanders implements Program {
    private static final int CLIENTS = 16;
    private static final long SLICE_NANOS = 5_000_000;

    @Override
    public List<Line> lines() {
        var asFast = ProgramLines.asGoodAsThreads(1);
        return Stream.of("idle", "busy")
                .flatMap(state ->
                        ProgramLines.ofRequests("Other code's virtual threads, library " + state, asFast, List.of())
                                .stream())
                .toList();
    }

    @Override
    public void measure(String contender, Duration time, DoubleConsumer report) throws Exception {
        Library library = Library.of(contender);
        Echoes.run(library, 1, Duration.ofMillis(20));

        var others = new Library.OnThreads();
        Echoes.warmUp(others, CLIENTS, time);
        Echoes.run(others, CLIENTS, time.dividedBy(2)).report(report);

        var busy = new AtomicBoolean(true);
        var computing = new FutureTask<>(() -> {
            library.compute(Runtime.getRuntime().availableProcessors(), () -> {
                computeOneSlice();
                return busy.get();
            });
            return true;
        });
        Thread.ofPlatform().daemon().start(computing);
        try {
            Echoes.run(others, CLIENTS, time.dividedBy(2)).report(report);
        } finally {
            busy.set(false);
        }
        computing.get();
    }

    private static void computeOneSlice() {
        long end = System.nanoTime() + SLICE_NANOS;
        while (System.nanoTime() - end < 0) {
            Thread.onSpinWait();
        }
    }
}
