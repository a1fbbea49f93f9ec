package dev.weft.bench.probes;

import static dev.weft.Coroutines.async;
import static dev.weft.Coroutines.timeLeft;
import static dev.weft.Coroutines.withTimeout;

import dev.weft.bench.Group;
import dev.weft.bench.Line;
import dev.weft.bench.Probe;
import dev.weft.bench.Row;
import dev.weft.bench.Target;
import dev.weft.bench.Unit;
import java.time.Duration;
import java.util.List;
import java.util.function.DoubleConsumer;

/** The check that {@code timeLeft()} costs no more in a coroutine with many ancestors. */
public final class DeepTimeLeft implements Probe {
    private static final int DEPTH = 10_000;
    private static final int CALLS_PER_BATCH = 1000;

    @Override
    public List<Line> lines() {
        String shallow = "`timeLeft()` at depth 1";
        var flat = new Target.AtMostTimes(2, shallow, "the cost at depth 1");
        return List.of(
                new Line(Group.TIMEOUTS, shallow, Unit.NANOS),
                new Line(Group.TIMEOUTS, "`timeLeft()` at depth 10,000", Unit.NANOS, flat));
    }

    @Override
    public List<String> contenders() {
        return List.of(Row.WEFT, Row.UNTUNED);
    }

    @Override
    public void run(String contender, boolean quick, DoubleConsumer report) {
        var time = Duration.ofMillis(quick ? 300 : 2000);
        var _ = nanosPerCallUnderTimeout(1, time);
        var _ = nanosPerCallUnderTimeout(DEPTH, time);
        report.accept(nanosPerCallUnderTimeout(1, time));
        report.accept(nanosPerCallUnderTimeout(DEPTH, time));
    }

    private static double nanosPerCallUnderTimeout(int depth, Duration time) {
        return withTimeout(Duration.ofHours(1), () -> {
            return descend(depth, time);
        });
    }

    private static double descend(int generations, Duration time) {
        return generations == 0
                ? nanosPerCall(time)
                : async(() -> descend(generations - 1, time)).await();
    }

    private static double nanosPerCall(Duration time) {
        long start = System.nanoTime();
        long elapsed;
        long calls = 0;
        do {
            for (int i = 0; i < CALLS_PER_BATCH; i++) {
                if (timeLeft().orElseThrow().isZero()) {
                    throw new IllegalStateException("A timeout of an hour has no time left");
                }
            }
            calls += CALLS_PER_BATCH;
            elapsed = System.nanoTime() - start;
        } while (elapsed < time.toNanos());
        return (double) elapsed / calls;
    }
}
