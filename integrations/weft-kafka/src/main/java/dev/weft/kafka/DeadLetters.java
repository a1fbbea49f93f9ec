package dev.weft.kafka;

import static dev.weft.Coroutines.nonCancellable;
import static dev.weft.Coroutines.retry;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.weft.Action;
import dev.weft.Retry;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.lang.System.Logger.Level;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.jspecify.annotations.Nullable;

/** Sends the records that one call could not handle to another topic, with the headers that Spring Kafka would write. */
final class DeadLetters implements AutoCloseable {
    private static final System.Logger LOG = System.getLogger(Kafka.class.getName());
    private static final String PREFIX = "kafka_dlt-";

    /** A failure must not make its record too large to send. */
    private static final int MAX_TEXT = 16_000;

    /** What the user has asked for. */
    record Policy(Retry retry, UnaryOperator<String> topicOf) {}

    private final Policy policy;
    private final String group;
    private final Producer<byte[], byte[]> producer;

    DeadLetters(Policy policy, Settings settings) {
        this.policy = policy;
        group = settings.group;
        producer = new KafkaProducer<>(producerConfig(settings), new ByteArraySerializer(), new ByteArraySerializer());
    }

    /** The consumer's, since the connection and the login are the same. A producer ignores what it does not know. */
    private static Map<String, Object> producerConfig(Settings settings) {
        var config = new HashMap<>(settings.config);
        config.remove(ProducerConfig.INTERCEPTOR_CLASSES_CONFIG);
        config.remove(ProducerConfig.CLIENT_ID_CONFIG);
        config.remove(ProducerConfig.TRANSACTIONAL_ID_CONFIG);
        config.put(ProducerConfig.ACKS_CONFIG, "all");
        return config;
    }

    /** Runs the handler under the policy. Returns its last failure once that has been sent, and null after a success. */
    @Nullable
    Exception handle(ConsumerRecord<byte[], byte[]> record, Action<?> handler) {
        try {
            retry(policy.retry, handler);
            return null;
        } catch (Exception failure) {
            send(record, failure);
            return failure;
        }
    }

    /** Returns once the broker has acknowledged it. In a cancelled handler it throws, and sends nothing. */
    void send(ConsumerRecord<byte[], byte[]> record, Exception failure) {
        String topic = requireNonNull(policy.topicOf.apply(record.topic()), "The dead letters' topic must not be null");
        var letter = new ProducerRecord<>(
                topic,
                null,
                record.key(),
                record.value(),
                List.of(record.headers().toArray()));
        describeOrigin(record, letter.headers());
        describeFailure(failure, letter.headers());
        try {
            Kafka.send(producer, letter);
        } catch (RuntimeException refusal) {
            refusal.addSuppressed(failure);
            throw refusal;
        }
        LOG.log(
                Level.WARNING,
                "Sent " + record.topic() + "-" + record.partition() + "@" + record.offset() + " to " + topic + ": "
                        + failure);
    }

    /** A record that has been a dead letter before keeps those origins too. */
    private void describeOrigin(ConsumerRecord<?, ?> record, Headers headers) {
        headers.add(PREFIX + "original-topic", text(record.topic()))
                .add(
                        PREFIX + "original-partition",
                        ByteBuffer.allocate(Integer.BYTES)
                                .putInt(record.partition())
                                .array())
                .add(PREFIX + "original-offset", number(record.offset()))
                .add(PREFIX + "original-timestamp", number(record.timestamp()))
                .add(
                        PREFIX + "original-timestamp-type",
                        text(record.timestampType().toString()))
                .add(PREFIX + "original-consumer-group", text(group));
    }

    private static void describeFailure(Exception failure, Headers headers) {
        var trace = new StringWriter();
        failure.printStackTrace(new PrintWriter(trace));
        Throwable cause = failure.getCause();
        replace(headers, "exception-fqcn", failure.getClass().getName());
        replace(
                headers,
                "exception-cause-fqcn",
                cause == null ? null : cause.getClass().getName());
        replace(headers, "exception-message", failure.getMessage());
        replace(headers, "exception-stacktrace", trace.toString());
    }

    private static void replace(Headers headers, String name, @Nullable String value) {
        headers.remove(PREFIX + name);
        if (value != null) {
            headers.add(PREFIX + name, text(value));
        }
    }

    private static byte[] text(String value) {
        return value.substring(0, Math.min(value.length(), MAX_TEXT)).getBytes(UTF_8);
    }

    private static byte[] number(long value) {
        return ByteBuffer.allocate(Long.BYTES).putLong(value).array();
    }

    /** Whatever it still holds is of a cancelled handler, whose record will come again. */
    @Override
    public void close() {
        nonCancellable(() -> producer.close(Duration.ZERO));
    }
}
