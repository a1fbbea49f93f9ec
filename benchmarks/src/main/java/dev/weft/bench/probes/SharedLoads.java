package dev.weft.bench.probes;

import static dev.weft.Coroutines.coroutineScope;
import static dev.weft.Coroutines.currentScope;
import static dev.weft.Coroutines.withTimeoutOrNull;
import static java.time.Duration.ofHours;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofNanos;

import dev.weft.bench.Group;
import dev.weft.bench.Line;
import dev.weft.bench.Probe;
import dev.weft.bench.Row;
import dev.weft.bench.Target;
import dev.weft.bench.Unit;
import dev.weft.flow.Flow;
import dev.weft.sync.Batcher;
import dev.weft.sync.SingleFlight;
import java.time.Duration;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.stream.Collectors;

/** The check that {@link SingleFlight} and {@link Batcher} keep nothing of keys and callers that have gone. */
public final class SharedLoads implements Probe {
    private static final int KEYS = 1_000_000;
    private static final int CALLERS = 500;

    @Override
    public List<Line> lines() {
        return List.of(new Line(
                Group.TOOLS,
                "A million keys through SingleFlight and Batcher, 64 MB heap",
                Unit.MILLIS,
                new Target.AtMost(60_000)));
    }

    @Override
    public List<String> contenders() {
        return List.of(Row.WEFT);
    }

    @Override
    public String heap() {
        return "64m";
    }

    /** The keys together are 200 MB. Each tenth caller leaves at its timeout. */
    @Override
    public void run(String contender, boolean quick, DoubleConsumer report) {
        long start = System.nanoTime();
        long answered = coroutineScope(() -> {
            SingleFlight<String, Integer> flights = SingleFlight.create(currentScope());
            Batcher<String, Integer> batches = Batcher.create(
                    currentScope(),
                    100,
                    ofMillis(1),
                    keys -> keys.stream().collect(Collectors.toMap(key -> key, String::length)));
            return Flow.range(0, KEYS)
                    .mapConcurrentUnordered(CALLERS, number -> {
                        String key = "k".repeat(200) + number;
                        Duration limit = number % 10 == 0 ? ofNanos(10_000) : ofHours(1);
                        return withTimeoutOrNull(limit, () -> flights.get(key, () -> batches.get(key))) != null;
                    })
                    .filter(got -> got)
                    .count();
        });
        if (answered < KEYS / 10 * 9) {
            throw new IllegalStateException("Only " + answered + " callers got their values");
        }
        report.accept((System.nanoTime() - start) / 1e6);
    }
}
