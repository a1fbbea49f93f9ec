package dev.weft.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.weft.CancelledError;
import dev.weft.Task;
import io.micrometer.observation.Observation;
import io.micrometer.observation.ObservationRegistry;
import io.micrometer.observation.transport.Kind;
import io.micrometer.observation.transport.ReceiverContext;
import io.micrometer.observation.transport.SenderContext;
import java.util.List;
import java.util.function.Function;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/** Observes handlers and sends. The registry's own handlers and propagators read and write the trace's headers. */
final class Traces implements Monitor {
    /** All registries share a thread's current observation. */
    private static final ObservationRegistry ANY = ObservationRegistry.create();

    private final ObservationRegistry registry;
    private final String group;

    Traces(ObservationRegistry registry, String group) {
        this.registry = registry;
        this.group = group;
    }

    @Override
    public @Nullable Exception around(ConsumerRecord<?, ?> record, Task<@Nullable Exception, ?> handler)
            throws Exception {
        var context = new ReceiverContext<Headers>(Traces::read, Kind.CONSUMER);
        context.setCarrier(record.headers());
        Observation observation = named("weft.kafka.receive", context, registry, "process", record.topic())
                .lowCardinalityKeyValue("messaging.consumer.group.name", group)
                .highCardinalityKeyValue("messaging.destination.partition.id", String.valueOf(record.partition()))
                .highCardinalityKeyValue("messaging.kafka.offset", String.valueOf(record.offset()))
                .parentObservation(null); // the record's sender, and not whoever started the consumer
        return observe(observation, () -> {
            Exception sent = handler.call();
            if (sent != null) {
                observation.error(sent);
            }
            return sent;
        });
    }

    /** Inside an observation, sends a copy that has the trace's headers. A producer makes a record's headers read-only. */
    static <K extends @Nullable Object, V extends @Nullable Object> RecordMetadata send(
            ProducerRecord<K, V> record, Function<ProducerRecord<K, V>, RecordMetadata> sender) {
        Observation parent = ANY.getCurrentObservation();
        if (parent == null) {
            return sender.apply(record);
        }
        var copy = new ProducerRecord<K, V>(
                record.topic(),
                record.partition(),
                record.timestamp(),
                record.key(),
                record.value(),
                List.of(record.headers().toArray()));
        var context = new SenderContext<Headers>(Traces::write, Kind.PRODUCER);
        context.setCarrier(copy.headers());
        return observe(
                named("weft.kafka.send", context, parent.getObservationRegistry(), "send", record.topic()),
                () -> sender.apply(copy));
    }

    private static Observation named(
            String name, Observation.Context context, ObservationRegistry registry, String operation, String topic) {
        return Observation.createNotStarted(name, () -> context, registry)
                .contextualName(operation + " " + topic)
                .lowCardinalityKeyValue("messaging.system", "kafka")
                .lowCardinalityKeyValue("messaging.destination.name", topic);
    }

    /** Micrometer's own {@code observe} would take a cancellation for an error. */
    private static <T extends @Nullable Object, X extends Exception> T observe(Observation observation, Task<T, X> body)
            throws X {
        try (Observation.Scope _ = observation.start().openScope()) {
            return body.call();
        } catch (Throwable thrown) {
            if (!(thrown instanceof CancelledError)) {
                observation.error(thrown);
            }
            throw thrown;
        } finally {
            observation.stop();
        }
    }

    private static @Nullable String read(Headers headers, String name) {
        return headers.lastHeader(name) instanceof Header header && header.value() != null
                ? new String(header.value(), UTF_8)
                : null;
    }

    private static void write(@Nullable Headers headers, String name, @Nullable String value) {
        if (headers != null && value != null) {
            headers.remove(name).add(name, value.getBytes(UTF_8));
        }
    }
}
