package dev.weft.kafka;

import static java.util.Objects.requireNonNull;

import dev.weft.annotation.CheckReturnValue;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.observation.ObservationRegistry;

/**
 * Adds Micrometer's metrics and traces to {@link ConsumerOptions}. Only a program that calls these methods needs
 * {@code micrometer-core}, 1.14 or later.
 */
@SuppressWarnings("exports")
public final class KafkaTelemetry {
    private KafkaTelemetry() {}

    /**
     * Registers the client's own metrics, its lag among them, for as long as the call lasts. So too the gauges
     * {@code weft.kafka.records.active} and {@code weft.kafka.records.waiting}. The timer {@code weft.kafka.handler} has each
     * record's time, retries included, by its outcome.
     */
    @CheckReturnValue
    public static ConsumerOptions withMetrics(ConsumerOptions options, MeterRegistry registry) {
        requireNonNull(registry, "registry must not be null");
        return requireNonNull(options, "options must not be null").withMetrics(group -> new Meters(registry, group));
    }

    /**
     * Runs each handler of {@link Kafka#process} in the observation {@code weft.kafka.receive}. With Micrometer Tracing, its
     * span continues the trace in the record's headers.
     */
    @CheckReturnValue
    public static ConsumerOptions withTracing(ConsumerOptions options, ObservationRegistry registry) {
        requireNonNull(registry, "registry must not be null");
        return requireNonNull(options, "options must not be null").withTracing(group -> new Traces(registry, group));
    }
}
