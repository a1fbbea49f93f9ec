package dev.weft.bench.programs;

import dev.weft.bench.Cost;
import dev.weft.bench.Line;
import dev.weft.bench.Placement;
import dev.weft.bench.Program;
import dev.weft.bench.ProgramLines;
import dev.weft.bench.Row;
import dev.weft.bench.Unit;
import dev.weft.bench.VirtualThreads;
import java.time.Duration;
import java.util.List;
import java.util.function.DoubleConsumer;

/** The first work of a new JVM: one coroutine makes two calls at once under a deadline, which return at once. */
public final class FirstUse implements Program {
    @Override
    public List<Line> lines() {
        return ProgramLines.ofWork("First use in a new JVM", Unit.MILLIS, ProgramLines.asGoodAsThreads(0.5));
    }

    @Override
    public void measure(String contender, Duration time, DoubleConsumer report) throws Exception {
        var stopwatch = new Cost.Stopwatch();
        int sum = switch (contender) {
            case Row.KOTLINX -> ProgramPeers.addAtOnce(1, 2, Library.DEADLINE.toMillis());
            case Row.THREADS -> VirtualThreads.run(executor -> Library.OnThreads.both(executor, () -> 1, () -> 2));
            default -> Placement.DEFAULT.weft(() -> Library.OnWeft.both(() -> 1, () -> 2));
        };
        Cost cost = stopwatch.read();
        if (sum != 3) {
            throw new IllegalStateException("The calls add up to " + sum);
        }
        cost.report(Unit.MILLIS, report);
    }
}
