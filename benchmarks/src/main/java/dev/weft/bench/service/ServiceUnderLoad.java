package dev.weft.bench.service;

import dev.weft.bench.Group;
import dev.weft.bench.Line;
import dev.weft.bench.Row;
import dev.weft.bench.Target;
import dev.weft.bench.Unit;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.function.DoubleConsumer;

/** Every tenth request times out in a query. Nothing may leak: no identity, query, connection or memory. */
public final class ServiceUnderLoad implements ServiceProbe {
    private static final Duration DEADLINE = Duration.ofSeconds(1);

    @Override
    public List<Line> lines() {
        var none = new Target.AtMost(0);
        return List.of(
                new Line(Group.SERVICE, "Under load, a tenth timing out: answers", Unit.PER_SECOND),
                new Line(Group.SERVICE, "Under load: slow requests that timed out", Unit.COUNT),
                new Line(Group.SERVICE, "Under load: other requests that timed out", Unit.COUNT),
                new Line(Group.SERVICE, "Under load: wrong user, trace or answer", Unit.COUNT, none),
                new Line(
                        Group.SERVICE,
                        "Under load: longest that a query outlived its request",
                        Unit.STRAY_MILLIS,
                        new Target.AtMost(1000)),
                new Line(Group.SERVICE, "Under load: connections lost", Unit.COUNT, none),
                new Line(Group.SERVICE, "Under load: heap growth", Unit.STRAY_MEGABYTES, new Target.AtMost(5)));
    }

    @Override
    public List<String> contenders() {
        return List.of(Row.WEFT, Row.UNTUNED);
    }

    @Override
    public void run(String contender, boolean quick, DoubleConsumer report) throws Exception {
        try (var database = new Database();
                var shop = new ShopProcess(contender, database)) {
            Set<Integer> connections = database.connections();
            new Shoppers(shop.address(), DEADLINE, true).run(Duration.ofSeconds(quick ? 5 : 20));
            long heapBefore = shop.liveBytes();

            var shoppers = new Shoppers(shop.address(), DEADLINE, true);
            Duration overstay;
            try (var watch = new QueryWatch(database, shoppers::answeredAt)) {
                report.accept(shoppers.run(Duration.ofSeconds(quick ? 5 : 60)));
                overstay = watch.longestOverstay();
            }
            report.accept(shoppers.slowTimeouts());
            report.accept(shoppers.otherTimeouts());
            report.accept(shoppers.errors());
            report.accept(overstay.toNanos() / 1e6);
            connections.removeAll(database.connections());
            report.accept(connections.size());
            report.accept((shop.liveBytes() - heapBefore) / 1e6);
        }
    }
}
