package dev.weft.bench.service;

import dev.weft.bench.Group;
import dev.weft.bench.Line;
import dev.weft.bench.Row;
import dev.weft.bench.Target;
import dev.weft.bench.Unit;
import java.time.Duration;
import java.util.List;
import java.util.function.DoubleConsumer;

/** With no timeouts, beside the same service on {@code CompletableFuture}. */
public final class ServiceThroughput implements ServiceProbe {
    static final String FUTURES = "futures";

    private static final Duration DEADLINE = Duration.ofSeconds(30);

    @Override
    public List<Line> lines() {
        return List.of(
                new Line(
                        Group.SERVICE,
                        "Under load, no timeouts: answers",
                        Unit.PER_SECOND,
                        new Target.Beats(Row.WEFT, 1, List.of(FUTURES))),
                new Line(Group.SERVICE, "Under load, no timeouts: errors", Unit.COUNT, new Target.AtMost(0)));
    }

    @Override
    public List<String> contenders() {
        return List.of(Row.WEFT, Row.UNTUNED, FUTURES);
    }

    @Override
    public void run(String contender, boolean quick, DoubleConsumer report) throws Exception {
        try (var database = new Database();
                var shop = new ShopProcess(contender, database)) {
            new Shoppers(shop.address(), DEADLINE, false).run(Duration.ofSeconds(quick ? 5 : 45));
            var shoppers = new Shoppers(shop.address(), DEADLINE, false);
            report.accept(shoppers.run(Duration.ofSeconds(quick ? 5 : 25)));
            report.accept(shoppers.errors() + shoppers.otherTimeouts());
        }
    }
}
