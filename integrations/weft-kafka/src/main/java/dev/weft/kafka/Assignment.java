package dev.weft.kafka;

import java.util.LinkedHashSet;
import java.util.SequencedSet;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * One partition, from when the group gives it to this member until it is taken away. If it comes back, that is a new
 * assignment, so old work cannot commit anything. The {@link Backlog} guards it.
 */
final class Assignment {
    final TopicPartition partition;

    /** In the order of the log. A finished record leaves no trace, so a stuck one does not make this grow. */
    final SequencedSet<Ticket> unfinished = new LinkedHashSet<>();

    /** Where the next poll goes on: past the last record, and past the transaction markers that follow it. */
    @Nullable
    OffsetAndMetadata position;

    /** The last offset that the broker has confirmed. Only the polling coroutine uses it. */
    @Nullable
    OffsetAndMetadata committed;

    long waitingWeight;
    int running;

    /** Whether the partition is gone, and the time for its handlers is up. */
    boolean cancelled;

    Assignment(TopicPartition partition) {
        this.partition = partition;
    }

    /** The offset before which all has finished, unless that is not known yet or has been committed. */
    @Nullable
    OffsetAndMetadata progress() {
        OffsetAndMetadata next =
                unfinished.isEmpty() ? position : unfinished.getFirst().commitAfter(0);
        return next == null || (committed != null && committed.offset() == next.offset()) ? null : next;
    }
}
