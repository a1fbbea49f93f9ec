package dev.weft.bench.kafka;

import dev.weft.bench.Group;
import dev.weft.bench.Line;
import dev.weft.bench.Row;
import dev.weft.bench.Target;
import dev.weft.bench.Unit;
import io.confluent.parallelconsumer.ParallelConsumerOptions;
import io.confluent.parallelconsumer.ParallelConsumerOptions.ProcessingOrder;
import io.confluent.parallelconsumer.ParallelStreamProcessor;
import java.time.Duration;
import java.util.List;
import java.util.function.DoubleConsumer;
import org.apache.kafka.clients.consumer.KafkaConsumer;

/** {@code Kafka.process} beside Confluent's parallel consumer, with a handler that waits. */
public final class KafkaThroughput implements KafkaProbe {
    private static final String CONFLUENT = "confluent";
    private static final Duration WAIT = Duration.ofMillis(10);
    private static final int CEILING = 20_000;

    @Override
    public List<Line> lines() {
        return List.of(new Line(
                Group.REMOTE,
                "Kafka: 1,000 keys, 200 handlers that wait 10 ms",
                Unit.PER_SECOND,
                new Target.AtLeast(0.8 * CEILING),
                new Target.Beats(Row.WEFT, 1, List.of(CONFLUENT))));
    }

    @Override
    public List<String> contenders() {
        return List.of(Row.WEFT, Row.UNTUNED, CONFLUENT);
    }

    @Override
    public void run(String contender, boolean quick, DoubleConsumer report) throws Exception {
        var phase = Duration.ofSeconds(quick ? 4 : 10);
        // Half as many again as the ceiling allows, so that no partition runs dry.
        var backlog = new Backlog(3 * (int) phase.toSeconds() * CEILING, 100);
        try (var _ = contender.equals(CONFLUENT) ? processOnConfluent(backlog) : backlog.processOnWeft(WAIT)) {
            backlog.awaitHandled(1);
            Thread.sleep(phase);
            long start = System.nanoTime();
            long before = backlog.handled();
            Thread.sleep(phase);
            report.accept((backlog.handled() - before) * 1e9 / (System.nanoTime() - start));
        }
    }

    private static AutoCloseable processOnConfluent(Backlog backlog) {
        var processor =
                ParallelStreamProcessor.createEosStreamProcessor(ParallelConsumerOptions.<Integer, byte[]>builder()
                        .consumer(new KafkaConsumer<>(backlog.consumerConfig()))
                        .ordering(ProcessingOrder.KEY)
                        .maxConcurrency(Backlog.CONCURRENCY)
                        .build());
        processor.subscribe(Backlog.TOPICS);
        processor.poll(context -> {
            try {
                Thread.sleep(WAIT);
            } catch (InterruptedException stopped) {
                throw new IllegalStateException(stopped);
            }
            backlog.note(context.getSingleConsumerRecord());
        });
        return processor::closeDontDrainFirst;
    }
}
