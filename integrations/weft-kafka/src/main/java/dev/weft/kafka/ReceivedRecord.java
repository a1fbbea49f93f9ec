package dev.weft.kafka;

import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/**
 * A record of {@link Kafka#records}, which is committed only after it has been acknowledged.
 *
 * @param <K> the key
 * @param <V> the value
 */
public final class ReceivedRecord<K extends @Nullable Object, V extends @Nullable Object> {
    private final ConsumerRecord<K, V> record;
    private final Runnable acknowledgement;

    ReceivedRecord(ConsumerRecord<K, V> record, Runnable acknowledgement) {
        this.record = record;
        this.acknowledgement = acknowledgement;
    }

    /** The record, as the client gives it. */
    public ConsumerRecord<K, V> record() {
        return record;
    }

    /**
     * Marks this record, and no other, as finished. It does not wait, and may be called from any thread and in any
     * order. It has no effect a second time, after the partition has gone to another member, or after the collection
     * has ended.
     */
    public void acknowledge() {
        acknowledgement.run();
    }

    /** The topic, partition and offset, as in {@code orders-2@17}. */
    @Override
    public String toString() {
        return record.topic() + "-" + record.partition() + "@" + record.offset();
    }
}
