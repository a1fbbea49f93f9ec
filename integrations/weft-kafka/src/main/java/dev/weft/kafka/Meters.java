package dev.weft.kafka;

import static dev.weft.Coroutines.isActive;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.weft.Task;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.Timer;
import io.micrometer.core.instrument.binder.kafka.KafkaClientMetrics;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.IntSupplier;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/** One call's metrics. */
final class Meters implements Monitor {
    private record Kind(String topic, String outcome) {}

    private final MeterRegistry registry;
    private final String group;
    private final Map<Kind, Timer> timers = new ConcurrentHashMap<>();

    Meters(MeterRegistry registry, String group) {
        this.registry = registry;
        this.group = group;
    }

    @Override
    public Registration onJoin(Consumer<?, ?> client, IntSupplier running, IntSupplier waiting) {
        var refresher = new Refresher();
        var binder = new KafkaClientMetrics(client, Tags.empty(), refresher);
        binder.bindTo(registry);
        String clientId = client.metrics().keySet().stream()
                .flatMap(name -> Stream.ofNullable(name.tags().get("client-id")))
                .findAny()
                .orElse("");
        var tags = Tags.of("group", group, "client.id", clientId);
        List<Gauge> gauges = List.of(
                Gauge.builder("weft.kafka.records.active", running::getAsInt)
                        .description("Records that have begun and not finished")
                        .tags(tags)
                        .register(registry),
                Gauge.builder("weft.kafka.records.waiting", waiting::getAsInt)
                        .description("Records that have been fetched and have not begun")
                        .tags(tags)
                        .register(registry));
        return () -> {
            refresher.close(); // first, or it could register some again
            binder.close();
            gauges.forEach(registry::remove);
        };
    }

    @Override
    public @Nullable Exception around(ConsumerRecord<?, ?> record, Task<@Nullable Exception, ?> handler)
            throws Exception {
        long start = registry.config().clock().monotonicTime();
        String outcome = "failed";
        try {
            Exception sent = handler.call();
            outcome = sent == null ? "finished" : "dead-letter";
            return sent;
        } finally {
            timers.computeIfAbsent(new Kind(record.topic(), isActive() ? outcome : "cancelled"), this::timerOf)
                    .record(registry.config().clock().monotonicTime() - start, NANOSECONDS);
        }
    }

    private Timer timerOf(Kind kind) {
        return Timer.builder("weft.kafka.handler")
                .description("The time from the start of a record to its end")
                .tags("group", group, "topic", kind.topic, "outcome", kind.outcome)
                .register(registry);
    }

    /** The client makes a partition's lag only after its first fetch. The binder would look for it only once a minute. */
    private static final class Refresher extends ScheduledThreadPoolExecutor {
        Refresher() {
            super(1, Thread.ofVirtual().name("weft-kafka-metrics").factory());
        }

        @Override
        public ScheduledFuture<?> scheduleAtFixedRate(Runnable refresh, long delay, long period, TimeUnit unit) {
            return super.scheduleAtFixedRate(refresh, 1, 1, SECONDS);
        }
    }
}
