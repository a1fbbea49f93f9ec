package dev.weft.kafka;

import static dev.weft.Coroutines.coroutineScope;
import static dev.weft.Coroutines.isActive;

import dev.weft.Action;
import dev.weft.CancelledError;
import dev.weft.Job;
import java.nio.ByteBuffer;
import java.util.Optional;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** Stands for one polled record until it is finished, without holding its content. The {@link Backlog} guards it. */
final class Ticket {
    private static final int BYTES_PER_WEIGHT = 8 * 1024;

    /** Records with equal keys run one after another. */
    record Key(TopicPartition partition, ByteBuffer bytes) {}

    final Assignment assignment;
    final long offset;

    /** That of the partition's leader which wrote it. With it, the next member can tell that the log has been cut. */
    final Optional<Integer> leaderEpoch;

    /** {@code null} if the record waits for no other. */
    final @Nullable Key key;

    /** How much of the read-ahead it takes while it waits. */
    final int weight;

    /** From when it is taken until it is finished or its handler has ended. */
    boolean running;

    @Nullable
    Job handler;

    Ticket(Assignment assignment, ConsumerRecord<byte[], byte[]> record, boolean ordered) {
        this.assignment = assignment;
        offset = record.offset();
        leaderEpoch = record.leaderEpoch();
        byte[] bytes = record.key();
        // A copy, as a deserializer may hand the array itself to the handler.
        key = ordered && bytes != null ? new Key(assignment.partition, ByteBuffer.wrap(bytes.clone())) : null;
        long size = (long) record.serializedKeySize() + record.serializedValueSize();
        for (var header : record.headers()) {
            size += header.value() == null ? 0 : header.value().length;
        }
        weight = 1 + (int) (size / BYTES_PER_WEIGHT);
    }

    /** The commit after which reading goes on so many records past this one. */
    OffsetAndMetadata commitAfter(int records) {
        return new OffsetAndMetadata(offset + records, leaderEpoch, "");
    }

    /**
     * Runs the user's code for this record, and waits for its children. Whatever ends it, other than the cancellation
     * of the caller, is the record's failure: a timeout or a cancellation of its own too.
     */
    void attempt(String problem, Action<?> code) {
        try {
            coroutineScope(code);
        } catch (CancelledError cancelled) {
            if (!isActive()) {
                throw cancelled;
            }
            throw failure(problem, cancelled);
        } catch (Throwable thrown) {
            throw failure(problem, thrown);
        }
    }

    RecordFailedException failure(String problem, Throwable cause) {
        return new RecordFailedException(assignment.partition, offset, problem, cause);
    }
}
