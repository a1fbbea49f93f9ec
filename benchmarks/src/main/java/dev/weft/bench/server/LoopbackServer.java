package dev.weft.bench.server;

import com.sun.management.UnixOperatingSystemMXBean;
import dev.weft.bench.Group;
import dev.weft.bench.Line;
import dev.weft.bench.Program;
import dev.weft.bench.ProgramLines;
import dev.weft.bench.Row;
import dev.weft.bench.Target;
import dev.weft.bench.Unit;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleConsumer;

/** A thousand clients keep a server busy, which answers each request by calling three back ends under a timeout. */
public final class LoopbackServer implements Program {
    private static final String TITLE = "Server with 1,000 clients";
    private static final int CLIENTS = 1000;
    private static final Duration TIMEOUT = Duration.ofSeconds(1);

    /** Both ends of every connection are in this JVM, which has some files of its own too. */
    private static final int OPEN_FILES = 2 * CLIENTS * (1 + BackEnds.COUNT) + 500;

    @Override
    public List<Line> lines() {
        var lines = new ArrayList<>(ProgramLines.ofSockets(TITLE));
        lines.add(new Line(Group.PROGRAMS, TITLE + ": timeouts", Unit.COUNT));
        lines.add(new Line(Group.PROGRAMS, TITLE + ": errors", Unit.COUNT, new Target.AtMost(0)));
        return lines;
    }

    @Override
    public List<String> contenders() {
        return List.of(Row.WEFT, Row.UNTUNED, Row.KOTLINX, Row.THREADS, Row.STRUCTURED);
    }

    @Override
    public void measure(String contender, Duration time, DoubleConsumer report) throws IOException {
        if (ManagementFactory.getOperatingSystemMXBean() instanceof UnixOperatingSystemMXBean system
                && system.getMaxFileDescriptorCount() < OPEN_FILES) {
            throw new IllegalStateException("The server needs %d open files, but the limit is %d: raise `ulimit -Hn`"
                    .formatted(OPEN_FILES, system.getMaxFileDescriptorCount()));
        }
        try (var backEnds = new BackEnds();
                var server = Server.start(contender, backEnds.addresses(), TIMEOUT)) {
            Tally tally = Clients.run(server.address(), CLIENTS, time, time);
            tally.costOfAnswer().report(Unit.MICROS, report);
            report.accept(tally.percentileMillis(99));
            report.accept(tally.timeouts());
            report.accept(tally.errors());
        }
    }
}
