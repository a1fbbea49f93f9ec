package dev.weft.bench.probes;

import static dev.weft.Coroutines.delay;
import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.runBlocking;

import dev.weft.Dispatchers;
import dev.weft.bench.Group;
import dev.weft.bench.Line;
import dev.weft.bench.Probe;
import dev.weft.bench.Row;
import dev.weft.bench.Target;
import dev.weft.bench.Unit;
import dev.weft.bench.rows.CoroutinePeers;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.function.DoubleConsumer;

/** The time until a million coroutines, which {@code main} launches as its first work, have each delayed for a second. */
public final class ColdDelays implements Probe {
    private static final int COUNT = 1_000_000;
    private static final long MILLIS = 1000;

    @Override
    public List<Line> lines() {
        var target = new Target.Beats(Row.WEFT, 0.7, List.of(Row.KOTLINX));
        return List.of(new Line(Group.RESOURCES, "1M delays of 1 s, cold JVM, 2 GB heap", Unit.MILLIS, target));
    }

    @Override
    public String heap() {
        return "2g";
    }

    @Override
    public void run(String contender, boolean quick, DoubleConsumer report) {
        long start = System.nanoTime();
        switch (contender) {
            case Row.KOTLINX -> CoroutinePeers.delayAllFromCaller(COUNT, MILLIS);
            case Row.THREADS -> onThreads();
            default -> onWeft();
        }
        report.accept((System.nanoTime() - start) / 1e6);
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
