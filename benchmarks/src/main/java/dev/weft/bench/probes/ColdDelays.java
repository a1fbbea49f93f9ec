package dev.weft.bench.probes;

import dev.weft.bench.Group;
import dev.weft.bench.Line;
import dev.weft.bench.Probe;
import dev.weft.bench.Target;
import dev.weft.bench.Unit;
import java.util.List;
import java.util.function.DoubleConsumer;

/** The time until a million coroutines, the first work of their JVM, have each delayed for a second. */
public final class ColdDelays implements Probe {
    @Override
    public List<Line> lines() {
        return List.of(
                new Line(Group.RESOURCES, "1M delays of 1 s, cold JVM, 2 GB heap", Unit.MILLIS, new Target.Finishes()));
    }

    @Override
    public String heap() {
        return "2g";
    }

    @Override
    public void run(String contender, boolean quick, DoubleConsumer report) throws Exception {
        long start = System.nanoTime();
        Crowds.of(contender).delayAll(1_000_000, 1000, () -> {});
        report.accept((System.nanoTime() - start) / 1e6);
    }
}
