package dev.weft.spring.kafka;

import static java.util.Objects.requireNonNull;

import dev.weft.ThrowingConsumer;
import dev.weft.annotation.CheckReturnValue;
import dev.weft.kafka.ConsumerOptions;
import dev.weft.kafka.Kafka;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/**
 * A call of {@link Kafka#process}, to be declared as a bean. It is configured by {@code spring.kafka.*}, starts with the
 * application, and drains when that stops. If it dies, that is logged and the application's health is down. It needs
 * {@code weft-kafka} and Spring Boot's support for Kafka. Each method returns a changed copy.
 *
 * {@snippet :
 * @Bean
 * KafkaProcessor orders(Shipping shipping) {
 *     return KafkaProcessor.<String, Order>of(List.of("orders"), 200, record -> shipping.ship(record.value()));
 * }
 * }
 */
@SuppressWarnings("exports") // only those who use it need Kafka
public final class KafkaProcessor {
    /** The call, with its types hidden. */
    interface Call {
        void process(Map<String, ?> config, ConsumerOptions options);
    }

    final List<String> topics;
    final Call call;
    final ConsumerOptions options;
    final Map<String, Object> config;

    private KafkaProcessor(List<String> topics, Call call, ConsumerOptions options, Map<String, Object> config) {
        this.topics = topics;
        this.call = call;
        this.options = options;
        this.config = config;
    }

    /**
     * Handles the records of these topics, so many at a time.
     *
     * @throws IllegalArgumentException if the concurrency is not positive
     */
    @CheckReturnValue
    public static <K extends @Nullable Object, V extends @Nullable Object> KafkaProcessor of(
            Collection<String> topics, int concurrency, ThrowingConsumer<? super ConsumerRecord<K, V>, ?> handler) {
        List<String> names = List.copyOf(requireNonNull(topics, "topics must not be null"));
        requireNonNull(handler, "handler must not be null");
        if (concurrency < 1) {
            throw new IllegalArgumentException("concurrency must be at least 1, but was " + concurrency);
        }
        Call call = (config, options) -> Kafka.<K, V>process(config, names, concurrency, options, handler);
        return new KafkaProcessor(names, call, ConsumerOptions.defaults(), Map.of());
    }

    /** Uses these options. The starter puts in its own drain, and the application's metrics and traces. */
    @CheckReturnValue
    public KafkaProcessor options(ConsumerOptions options) {
        return new KafkaProcessor(topics, call, requireNonNull(options, "options must not be null"), config);
    }

    /** Sets one of the client's properties, such as {@code group.id}, for this consumer alone. */
    @CheckReturnValue
    public KafkaProcessor config(String name, Object value) {
        var changed = new HashMap<>(config);
        changed.put(requireNonNull(name, "name must not be null"), requireNonNull(value, "value must not be null"));
        return new KafkaProcessor(topics, call, options, changed);
    }
}
