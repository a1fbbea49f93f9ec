package dev.weft.bench.kafka;

import static dev.weft.Coroutines.delay;

import dev.weft.CoroutineScope;
import dev.weft.kafka.ConsumerOptions;
import dev.weft.kafka.Kafka;
import dev.weft.kafka.KafkaTelemetry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.atomic.LongAdder;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.IntegerDeserializer;
import org.apache.kafka.common.serialization.IntegerSerializer;

/** A filled topic of 1,000 keys on 4 partitions, and the check that each key's records are handled in order. */
final class Backlog {
    static final List<String> TOPICS = List.of("backlog");
    static final int CONCURRENCY = 200;

    private static final int KEYS = 1_000;
    private static final int PARTITIONS = 4;

    private final String broker = System.getenv("WEFT_KAFKA");
    private final AtomicIntegerArray nextOfKey = new AtomicIntegerArray(KEYS);
    private final LongAdder handled = new LongAdder();
    private volatile boolean outOfOrder;

    /** The keys take turns. A value begins with its number within its key. */
    Backlog(int records, int valueBytes) throws ExecutionException, InterruptedException {
        try (var admin = Admin.create(Map.of("bootstrap.servers", broker))) {
            admin.createTopics(List.of(new NewTopic(TOPICS.getFirst(), PARTITIONS, (short) 1)))
                    .all()
                    .get();
        }
        // The first batch may reach a new partition before its leader is ready, and must not be overtaken.
        var config = Map.<String, Object>of(
                "bootstrap.servers", broker, "batch.size", 256 * 1024, "max.in.flight.requests.per.connection", 1);
        try (var producer = new KafkaProducer<>(config, new IntegerSerializer(), new ByteArraySerializer())) {
            for (int i = 0; i < records; i++) {
                byte[] value = ByteBuffer.allocate(valueBytes).putInt(i / KEYS).array();
                var _ = producer.send(new ProducerRecord<>(TOPICS.getFirst(), i % KEYS, value));
            }
        }
    }

    Map<String, Object> consumerConfig() {
        return Map.of(
                "bootstrap.servers",
                broker,
                "group.id",
                "bench",
                "enable.auto.commit",
                false,
                "auto.offset.reset",
                "earliest",
                "key.deserializer",
                IntegerDeserializer.class,
                "value.deserializer",
                ByteArrayDeserializer.class);
    }

    /** Handles the records on Weft, until the result is closed. */
    AutoCloseable processOnWeft(Duration wait) {
        var scope = CoroutineScope.create();
        var options = KafkaTelemetry.withMetrics(ConsumerOptions.defaults(), new SimpleMeterRegistry());
        scope.launch(() -> Kafka.<Integer, byte[]>process(consumerConfig(), TOPICS, CONCURRENCY, options, record -> {
            delay(wait);
            note(record);
        }));
        return scope;
    }

    void note(ConsumerRecord<Integer, byte[]> record) {
        if (nextOfKey.getAndIncrement(record.key())
                != ByteBuffer.wrap(record.value()).getInt()) {
            outOfOrder = true;
        }
        handled.increment();
    }

    long handled() {
        if (outOfOrder) {
            throw new IllegalStateException("A record was skipped, repeated or handled out of its key's order");
        }
        return handled.sum();
    }

    void awaitHandled(long count) throws InterruptedException {
        while (handled() < count) {
            Thread.sleep(10);
        }
    }
}
