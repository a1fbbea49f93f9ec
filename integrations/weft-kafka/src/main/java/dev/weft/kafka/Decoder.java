package dev.weft.kafka;

import static org.apache.kafka.clients.consumer.ConsumerConfig.KEY_DESERIALIZER_CLASS_CONFIG;
import static org.apache.kafka.clients.consumer.ConsumerConfig.VALUE_DESERIALIZER_CLASS_CONFIG;

import java.nio.ByteBuffer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.serialization.Deserializer;
import org.jspecify.annotations.Nullable;

/**
 * One of the user's two deserializers. Only the polling coroutine calls it, as a {@code KafkaConsumer} would.
 *
 * <p>The client itself reads bytes. That way order can follow a key's bytes, which work where the key's class has no
 * {@code equals}, and an unreadable record keeps its place among the others without a seek and a new fetch.
 */
final class Decoder<T extends @Nullable Object> implements AutoCloseable {
    private final Deserializer<T> deserializer;
    private final boolean owned;

    @SuppressWarnings("unchecked") // as with a KafkaConsumer, the caller's type arguments are taken on trust
    private Decoder(Settings settings, String name, boolean isKey) {
        Object given = settings.config.get(name);
        owned = !(given instanceof Deserializer<?>);
        if (given == null) {
            throw new ConfigException(name, null, "must name a deserializer");
        }
        deserializer =
                (Deserializer<T>) (owned ? settings.parsed.getConfiguredInstance(name, Deserializer.class) : given);
        if (owned) {
            deserializer.configure(settings.parsed.originals(), isKey);
        }
    }

    static <K extends @Nullable Object> Decoder<K> ofKeys(Settings settings) {
        return new Decoder<>(settings, KEY_DESERIALIZER_CLASS_CONFIG, true);
    }

    static <V extends @Nullable Object> Decoder<V> ofValues(Settings settings) {
        return new Decoder<>(settings, VALUE_DESERIALIZER_CLASS_CONFIG, false);
    }

    static <K extends @Nullable Object, V extends @Nullable Object> Decoded<K, V> decode(
            ConsumerRecord<byte[], byte[]> record, Decoder<K> keys, Decoder<V> values, boolean keepsBytes) {
        // A deserializer may take headers away, as Spring's for JSON does, and a handler may add some.
        ConsumerRecord<byte[], byte[]> bytes = keepsBytes ? withOwnHeaders(record) : null;
        try {
            K key = keys.read(record, record.key());
            V value = values.read(record, record.value());
            return new Decoded.Valid<>(Decoder.<K, V>copy(record, key, value, record.headers()), bytes);
        } catch (Exception unreadable) {
            return new Decoded.Unreadable<>(bytes != null ? bytes : record, unreadable);
        }
    }

    private static ConsumerRecord<byte[], byte[]> withOwnHeaders(ConsumerRecord<byte[], byte[]> record) {
        return copy(
                record,
                record.key(),
                record.value(),
                new RecordHeaders(record.headers().toArray()));
    }

    private static <K extends @Nullable Object, V extends @Nullable Object> ConsumerRecord<K, V> copy(
            ConsumerRecord<?, ?> record, K key, V value, Headers headers) {
        return new ConsumerRecord<>(
                record.topic(),
                record.partition(),
                record.offset(),
                record.timestamp(),
                record.timestampType(),
                record.serializedKeySize(),
                record.serializedValueSize(),
                key,
                value,
                headers,
                record.leaderEpoch());
    }

    @SuppressWarnings("NullAway") // a missing key or value is null whatever its type, as in the client
    private T read(ConsumerRecord<?, ?> record, byte @Nullable [] bytes) {
        return bytes == null
                ? null
                : deserializer.deserialize(record.topic(), record.headers(), ByteBuffer.wrap(bytes));
    }

    @Override
    public void close() {
        if (owned) {
            deserializer.close();
        }
    }
}
