package dev.weft.kafka;

import static dev.weft.Coroutines.suspendCancellable;
import static dev.weft.Coroutines.withContext;
import static java.util.Objects.requireNonNull;

import dev.weft.CancellableContinuation;
import dev.weft.Dispatchers;
import dev.weft.ThrowingConsumer;
import dev.weft.annotation.CheckReturnValue;
import dev.weft.annotation.Waits;
import dev.weft.flow.Flow;
import io.micrometer.observation.ObservationRegistry;
import java.util.Collection;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.jspecify.annotations.Nullable;

/**
 * Consumes and produces Kafka records in coroutines.
 *
 * <h2>The consumer's config</h2>
 *
 * It is that of a {@code KafkaConsumer}, and needs a {@code group.id}. Weft commits the offsets, so
 * {@code enable.auto.commit} may not be true. A deserializer is given as a class, as a class's name, or as an instance,
 * which Weft neither configures nor closes. Interceptors see the records before they are deserialized.
 *
 * <h2>Commits</h2>
 *
 * Delivery is at least once. A partition's committed offset is that of its first unfinished record, so whoever reads
 * the partition next repeats the finished records behind that one. Offsets are committed at an interval, when a
 * partition is revoked, and at the end. A commit that meets a rebalance or an absent broker is tried again, and at
 * worst given up with a logged warning. One that the broker refuses for good ends the call.
 */
public final class Kafka {
    private static final boolean HAS_MICROMETER = hasMicrometer();

    private Kafka() {}

    /**
     * Joins the consumer group and handles its records until the caller is cancelled. It returns only after a
     * {@linkplain ConsumerOptions#drainOn drain}.
     *
     * {@snippet :
     * Kafka.<String, Order>process(config, List.of("orders"), 200, record -> ship(record.value()));
     * }
     *
     * <p>Each record gets a child coroutine of the caller, up to {@code concurrency} at a time. Records of one partition
     * whose keys have the same bytes run one after another, in order. Records with no key are unordered. While the
     * handlers are behind, partitions are paused and polling goes on.
     *
     * <p>A record is finished once the handler has returned and its children have ended. A handler that was cancelled
     * has not finished its record, even if it goes on to return.
     *
     * <p>On cancellation or failure, this cancels the running handlers, waits for them, commits what has finished, and
     * leaves the group. A member with a {@code group.instance.id} keeps its place, as Kafka intends.
     *
     * @throws RecordFailedException if a handler fails or a record cannot be deserialized
     * @throws IllegalArgumentException if there is no topic or no group, {@code enable.auto.commit} is true, or the
     *     concurrency is not positive
     * @throws org.apache.kafka.common.KafkaException if the client rejects the config, or fails
     */
    @Waits
    public static <K extends @Nullable Object, V extends @Nullable Object> void process(
            Map<String, ?> config,
            Collection<String> topics,
            int concurrency,
            ThrowingConsumer<? super ConsumerRecord<K, V>, ?> handler) {
        Kafka.<K, V>process(config, topics, concurrency, ConsumerOptions.defaults(), handler);
    }

    /** As {@link #process(Map, Collection, int, ThrowingConsumer)}, with options. */
    @Waits
    public static <K extends @Nullable Object, V extends @Nullable Object> void process(
            Map<String, ?> config,
            Collection<String> topics,
            int concurrency,
            ConsumerOptions options,
            ThrowingConsumer<? super ConsumerRecord<K, V>, ?> handler) {
        requireNonNull(handler, "handler must not be null");
        if (concurrency < 1) {
            throw new IllegalArgumentException("concurrency must be at least 1, but was " + concurrency);
        }
        new Handlers<K, V>(new Settings(config, topics, options), concurrency, handler).run();
    }

    /**
     * A flow of the group's records, in order within a partition. Each collection joins the group as a new member. When
     * the collection ends, in whatever way, it commits and leaves the group.
     *
     * {@snippet :
     * Kafka.<String, Order>records(config, List.of("orders")).collect(received -> {
     *     ship(received.record().value());
     *     received.acknowledge();
     * });
     * }
     *
     * <p>A record is finished once it is {@linkplain ReceivedRecord#acknowledge acknowledged}. Acknowledge every record,
     * also one that you filter out: until then it holds back its partition's commits, and takes a little memory. While
     * the collector is behind, partitions are paused and polling goes on.
     *
     * <p>The flow completes only after a {@linkplain ConsumerOptions#drainOn drain}. It fails with a {@link RecordFailedException} at a record that cannot be
     * deserialized, and with the client's exception if that fails.
     *
     * @throws IllegalArgumentException if there is no topic or no group, or {@code enable.auto.commit} is true
     * @throws org.apache.kafka.common.KafkaException if the client rejects the config
     */
    @CheckReturnValue
    public static <K extends @Nullable Object, V extends @Nullable Object> Flow<ReceivedRecord<K, V>> records(
            Map<String, ?> config, Collection<String> topics) {
        return Kafka.<K, V>records(config, topics, ConsumerOptions.defaults());
    }

    /** As {@link #records(Map, Collection)}, with options. */
    @CheckReturnValue
    public static <K extends @Nullable Object, V extends @Nullable Object> Flow<ReceivedRecord<K, V>> records(
            Map<String, ?> config, Collection<String> topics, ConsumerOptions options) {
        var settings = new Settings(config, topics, options);
        return Flow.<ReceivedRecord<K, V>>flow(collector -> RecordFlow.<K, V>emitAll(settings, collector));
    }

    /**
     * Sends the record, and waits until the broker has acknowledged it. It holds no turn meanwhile, not even while the
     * producer blocks for metadata or for room in its buffer.
     *
     * <p>Cancellation ends the wait, and the producer stays usable. Kafka cannot take a record back: one that the
     * producer has accepted may still be written, and nobody is told whether it was.
     *
     * <p>Inside a Micrometer observation, the send is one too, and with Micrometer Tracing the record gets the trace's
     * headers.
     *
     * @throws org.apache.kafka.common.KafkaException the producer's own, if the send fails
     */
    @Waits
    public static <K extends @Nullable Object, V extends @Nullable Object> RecordMetadata send(
            Producer<K, V> producer, ProducerRecord<K, V> record) {
        requireNonNull(producer, "producer must not be null");
        requireNonNull(record, "record must not be null");
        return HAS_MICROMETER
                ? Traces.<K, V>send(record, traced -> Kafka.<K, V>sendAsItIs(producer, traced))
                : Kafka.<K, V>sendAsItIs(producer, record);
    }

    private static boolean hasMicrometer() {
        try {
            return ObservationRegistry.NOOP.isNoop();
        } catch (LinkageError missing) {
            return false;
        }
    }

    private static <K extends @Nullable Object, V extends @Nullable Object> RecordMetadata sendAsItIs(
            Producer<K, V> producer, ProducerRecord<K, V> record) {
        return withContext(
                Dispatchers.IO,
                () -> suspendCancellable(
                        (CancellableContinuation<RecordMetadata> sender) -> start(producer, record, sender)));
    }

    @SuppressWarnings("FutureReturnValueIgnored") // the callback gets the same outcome
    private static <K extends @Nullable Object, V extends @Nullable Object> void start(
            Producer<K, V> producer, ProducerRecord<K, V> record, CancellableContinuation<RecordMetadata> sender) {
        producer.send(record, (metadata, failure) -> {
            if (failure == null) {
                sender.resume(metadata);
            } else {
                sender.resumeWithException(failure);
            }
        });
    }
}
