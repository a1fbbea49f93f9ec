package dev.weft.bench.programs;

import static dev.weft.Coroutines.delay;
import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.runBlocking;

import dev.weft.Dispatchers;
import dev.weft.bench.Cost;
import dev.weft.bench.Line;
import dev.weft.bench.Program;
import dev.weft.bench.ProgramLines;
import dev.weft.bench.Row;
import dev.weft.bench.Unit;
import dev.weft.bench.rows.CoroutinePeers;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.function.DoubleConsumer;

/** The time until a million coroutines, which {@code main} launches as its first work, have each delayed for a second. */
public final class ColdMillion implements Program {
    private static final int COUNT = 1_000_000;
    private static final long MILLIS = 1000;

    @Override
    public List<Line> lines() {
        return ProgramLines.ofWork(
                "A million delays of 1 s in a new JVM", Unit.MILLIS, ProgramLines.asGoodAsThreads(0.8));
    }

    @Override
    public String heap() {
        return "2g";
    }

    @Override
    public void measure(String contender, Duration time, DoubleConsumer report) {
        var stopwatch = new Cost.Stopwatch();
        switch (contender) {
            case Row.KOTLINX -> CoroutinePeers.delayAllFromCaller(COUNT, MILLIS);
            case Row.THREADS -> onThreads();
            default -> onWeft();
        }
        stopwatch.read().report(Unit.MILLIS, report);
    }

    private static void onWeft() {
        runBlocking(() -> {
            for (int i = 0; i < COUNT; i++) {
                launch(Dispatchers.DEFAULT, () -> delay(MILLIS));
            }
        });
    }

    private static void onThreads() {
        try (var executor = Executors.newVirtualThreadPerTaskExecutor()) {
            for (int i = 0; i < COUNT; i++) {
                var _ = executor.submit(() -> {
                    Thread.sleep(MILLIS);
                    return true;
                });
            }
        }
    }
}
