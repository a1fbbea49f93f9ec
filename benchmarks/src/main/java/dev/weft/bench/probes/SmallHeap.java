package dev.weft.bench.probes;

import dev.weft.bench.Group;
import dev.weft.bench.Line;
import dev.weft.bench.Placement;
import dev.weft.bench.Probe;
import dev.weft.bench.Row;
import dev.weft.bench.Target;
import dev.weft.bench.Unit;
import dev.weft.flow.Flow;
import java.util.List;
import java.util.function.DoubleConsumer;

/** The check that a buffered flow needs bounded memory, however long it is. */
public final class SmallHeap implements Probe {
    private static final int COUNT = 100_000_000;

    @Override
    public List<Line> lines() {
        return List.of(new Line(
                Group.RESOURCES, "100M elements through `buffer`, 64 MB heap", Unit.MILLIS, new Target.Finishes()));
    }

    @Override
    public List<String> contenders() {
        return List.of(Row.WEFT);
    }

    @Override
    public String heap() {
        return "64m";
    }

    @Override
    public void run(String contender, boolean quick, DoubleConsumer report) {
        long start = System.nanoTime();
        long arrived = Placement.DEFAULT.weft(
                () -> Flow.range(0, COUNT).map(n -> (long) n).buffer().fold(0L, SmallHeap::next));
        if (arrived != COUNT) {
            throw new IllegalStateException("Only " + arrived + " of " + COUNT + " elements arrived");
        }
        report.accept((System.nanoTime() - start) / 1e6);
    }

    private static long next(long expected, long element) {
        if (element != expected) {
            throw new IllegalStateException(element + " arrived in place of " + expected);
        }
        return expected + 1;
    }
}
