package dev.weft.kafka;

import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;

/** A record could not be handled or deserialized, and stays uncommitted. The cause is what was thrown. */
public final class RecordFailedException extends KafkaException {
    private static final long serialVersionUID = 1L;

    /** Where the record is. */
    private final TopicPartition partition;

    /** Its place there. */
    private final long offset;

    RecordFailedException(TopicPartition partition, long offset, String problem, Throwable cause) {
        super(
                "The record at topic " + partition.topic() + ", partition " + partition.partition() + ", offset "
                        + offset + " " + problem + ": " + cause,
                cause);
        this.partition = partition;
        this.offset = offset;
    }

    /** The record's topic. */
    public String topic() {
        return partition.topic();
    }

    /** The record's partition. */
    public int partition() {
        return partition.partition();
    }

    /** The record's offset. */
    public long offset() {
        return offset;
    }
}
