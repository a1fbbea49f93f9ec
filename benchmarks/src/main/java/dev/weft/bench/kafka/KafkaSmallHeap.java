package dev.weft.bench.kafka;

import dev.weft.bench.Group;
import dev.weft.bench.Line;
import dev.weft.bench.Row;
import dev.weft.bench.Target;
import dev.weft.bench.Unit;
import java.time.Duration;
import java.util.List;
import java.util.function.DoubleConsumer;

/** The check that a backlog of twice the heap's size passes through handlers that are slower than the broker. */
public final class KafkaSmallHeap implements KafkaProbe {
    private static final int RECORDS = 1_000_000;

    @Override
    public List<Line> lines() {
        return List.of(new Line(
                Group.REMOTE, "Kafka: a backlog of 1M records, 128 MB heap", Unit.MILLIS, new Target.Finishes()));
    }

    @Override
    public List<String> contenders() {
        return List.of(Row.WEFT, Row.UNTUNED);
    }

    @Override
    public String heap() {
        return "128m";
    }

    @Override
    public void run(String contender, boolean quick, DoubleConsumer report) throws Exception {
        var backlog = new Backlog(RECORDS, 256);
        long start = System.nanoTime();
        try (var _ = backlog.processOnWeft(Duration.ofMillis(2))) {
            backlog.awaitHandled(RECORDS);
            report.accept((System.nanoTime() - start) / 1e6);
        }
    }
}
