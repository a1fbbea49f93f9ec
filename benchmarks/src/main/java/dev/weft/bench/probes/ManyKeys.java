package dev.weft.bench.probes;

import dev.weft.bench.Group;
import dev.weft.bench.Line;
import dev.weft.bench.Placement;
import dev.weft.bench.Probe;
import dev.weft.bench.Row;
import dev.weft.bench.Target;
import dev.weft.bench.Unit;
import dev.weft.flow.Flow;
import java.util.BitSet;
import java.util.List;
import java.util.function.DoubleConsumer;

/** The check that {@code mapConcurrentBy} forgets the keys that it is done with. */
public final class ManyKeys implements Probe {
    private static final int KEYS = 10_000_000;

    @Override
    public List<Line> lines() {
        return List.of(new Line(
                Group.RESOURCES, "10M keys through `mapConcurrentBy`, 64 MB heap", Unit.MILLIS, new Target.Finishes()));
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
        var arrived = new BitSet(KEYS);
        long results = Placement.DEFAULT.weft(() -> Flow.range(0, KEYS)
                .mapConcurrentBy(16, n -> "key " + n, n -> n)
                .onEach(arrived::set)
                .count());
        if (results != KEYS || arrived.cardinality() != KEYS) {
            throw new IllegalStateException(
                    results + " results arrived for " + arrived.cardinality() + " of " + KEYS + " keys");
        }
        report.accept((System.nanoTime() - start) / 1e6);
    }
}
