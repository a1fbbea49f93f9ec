package dev.weft.bench.probes;

import static dev.weft.Coroutines.delay;

import dev.weft.CoroutineDump;
import dev.weft.CoroutineScope;
import dev.weft.bench.Group;
import dev.weft.bench.Line;
import dev.weft.bench.Probe;
import dev.weft.bench.Row;
import dev.weft.bench.Target;
import dev.weft.bench.Unit;
import dev.weft.sync.Semaphore;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.function.DoubleConsumer;

/** The check that a dump of very many coroutines ends soon, in a heap that they nearly fill. */
public final class DumpOfAMillion implements Probe {
    private static final int COROUTINES = 1_000_000;
    private static final int PERMITS = 1_000;

    @Override
    public List<Line> lines() {
        return List.of(new Line(
                Group.TOOLS,
                "A dump of a million at one semaphore, 2 GB heap",
                Unit.MILLIS,
                new Target.AtMost(20_000)));
    }

    @Override
    public List<String> contenders() {
        return List.of(Row.WEFT);
    }

    @Override
    public String heap() {
        return "2g";
    }

    @Override
    public void run(String contender, boolean quick, DoubleConsumer report) throws InterruptedException {
        var permits = new Semaphore(PERMITS);
        var begun = new CountDownLatch(COROUTINES);
        var scope = CoroutineScope.create();
        for (int i = 0; i < COROUTINES; i++) {
            scope.launch(() -> {
                begun.countDown();
                permits.withPermit(() -> delay(Duration.ofHours(1)));
            });
        }
        begun.await();
        long start = System.nanoTime();
        String text = CoroutineDump.all().toString();
        report.accept((System.nanoTime() - start) / 1e6);
        if (!text.contains(COROUTINES - PERMITS + " like ") || text.lines().count() > 50) {
            throw new IllegalStateException(
                    "The dump is not folded: " + text.lines().limit(50).toList());
        }
    }
}
