package dev.weft.bench.service;

import dev.weft.bench.Cost;
import dev.weft.bench.Group;
import dev.weft.bench.Line;
import dev.weft.bench.Program;
import dev.weft.bench.ProgramLines;
import dev.weft.bench.Row;
import dev.weft.bench.Target;
import dev.weft.bench.Unit;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleConsumer;

/** With no timeouts, beside the same service on {@code CompletableFuture} and plain virtual threads. */
public final class ServiceThroughput implements ServiceProbe, Program {
    private static final String TITLE = "The reference service with 200 clients";
    private static final Duration DEADLINE = Duration.ofSeconds(30);

    @Override
    public List<Line> lines() {
        var lines = new ArrayList<>(ProgramLines.ofSockets(TITLE));
        lines.add(new Line(Group.PROGRAMS, TITLE + ": errors", Unit.COUNT, new Target.AtMost(0)));
        return lines;
    }

    @Override
    public List<String> contenders() {
        return List.of(Row.WEFT, Row.UNTUNED, Row.THREADS);
    }

    @Override
    public Duration time(boolean quick) {
        return Duration.ofSeconds(quick ? 2 : 8);
    }

    /** The warm-up is three times as long, as Spring gives the compiler much to do. */
    @Override
    public void measure(String contender, Duration time, DoubleConsumer report) throws Exception {
        try (var database = new Database();
                var shop = new ShopProcess(contender, database)) {
            new Shoppers(shop.address(), DEADLINE, false).run(time.multipliedBy(3));
            var shoppers = new Shoppers(shop.address(), DEADLINE, false);
            var stopwatch = new Cost.Stopwatch(shop.handle());
            shoppers.run(time);
            stopwatch.read().per(shoppers.rightAnswers()).report(Unit.MICROS, report);
            report.accept(shoppers.percentileMillis(99));
            report.accept(shoppers.errors() + shoppers.otherTimeouts());
        }
    }
}
