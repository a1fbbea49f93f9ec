package dev.weft.bench.programs;

import dev.weft.bench.Line;
import dev.weft.bench.Program;
import dev.weft.bench.ProgramLines;
import java.time.Duration;
import java.util.List;
import java.util.function.DoubleConsumer;

/** Ten clients whose requests wait 9 and 5 ms at once, which makes about a thousand requests a second. */
public final class LightLoad implements Program {
    private static final int CLIENTS = 10;

    /** A thousand requests a second would keep the compiler at work, and on the bill, for a minute. */
    private static final int WARM_UP_CLIENTS = 300;

    /** At most 1.1 times the processor time of plain virtual threads. */
    private static final double GOAL = 0.91;

    @Override
    public List<Line> lines() {
        return ProgramLines.ofRequests("A thousand requests a second", List.of(), ProgramLines.asGoodAsThreads(GOAL));
    }

    @Override
    public void measure(String contender, Duration time, DoubleConsumer report) throws Exception {
        Library library = Library.of(contender);
        run(library, CLIENTS, time.dividedBy(10));
        run(library, WARM_UP_CLIENTS, time.dividedBy(2));
        run(library, CLIENTS, time.multipliedBy(2).dividedBy(3));
        run(library, CLIENTS, time).report(report);
    }

    private static Load.Outcome run(Library library, int clients, Duration time) throws Exception {
        var load = new Load(clients);
        return load.run(time, () -> library.sleep(load.clients(), 9, 5));
    }
}
