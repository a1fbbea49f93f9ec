package dev.weft.bench.programs;

import dev.weft.bench.Cost;
import dev.weft.bench.Line;
import dev.weft.bench.Program;
import dev.weft.bench.ProgramLines;
import dev.weft.bench.Unit;
import dev.weft.bench.probes.Crowds;
import java.time.Duration;
import java.util.List;
import java.util.function.DoubleConsumer;

/** 100,000 coroutines start and wait at one gate, which the last of them opens. */
public final class Gate implements Program {
    private static final int COUNT = 100_000;

    @Override
    public List<Line> lines() {
        return ProgramLines.ofWork("100,000 wait at one gate", Unit.MILLIS, ProgramLines.asGoodAsThreads(0.8));
    }

    @Override
    public void measure(String contender, Duration time, DoubleConsumer report) throws Exception {
        Crowds crowds = Crowds.of(contender);
        Cost.ofWarm(time, () -> crowds.meet(COUNT, false)).report(Unit.MILLIS, report);
    }
}
