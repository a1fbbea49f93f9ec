package dev.weft.kafka;

import static dev.weft.kafka.ClientFailures.mayPass;

import java.lang.System.Logger.Level;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * Commits a backlog's progress. Only the polling coroutine uses it; the client runs its callbacks there too.
 *
 * <p>A commit that fails loses nothing, as its records are merely delivered again. So only a failure that will not go
 * away, such as a missing permission, ends the call.
 */
final class Committer {
    private static final System.Logger LOG = System.getLogger(Kafka.class.getName());

    private final Consumer<?, ?> consumer;
    private final Backlog<?> backlog;
    private final long intervalNanos;
    private long lastStart = System.nanoTime();
    private boolean inFlight;
    private @Nullable KafkaException refusal;

    Committer(Consumer<?, ?> consumer, Backlog<?> backlog, Duration interval) {
        this.consumer = consumer;
        this.backlog = backlog;
        intervalNanos = interval.toNanos();
    }

    /** Starts a commit without waiting for it, if the interval has passed and the last one has been answered. */
    void commitIfDue() {
        if (inFlight || System.nanoTime() - lastStart < intervalNanos) {
            return;
        }
        lastStart = System.nanoTime();
        Map<Assignment, OffsetAndMetadata> progress = backlog.progressOf(backlog.assignments());
        if (!progress.isEmpty()) {
            inFlight = true;
            consumer.commitAsync(offsets(progress), (_, failure) -> {
                inFlight = false;
                note(progress, failure);
            });
        }
    }

    /** Commits and waits. Returns why that failed, if the cause may pass; otherwise see {@link #throwIfRefused}. */
    @Nullable
    KafkaException commit(Collection<Assignment> assignments, Duration timeout) {
        Map<Assignment, OffsetAndMetadata> progress = backlog.progressOf(assignments);
        try {
            if (!progress.isEmpty()) {
                consumer.commitSync(offsets(progress), timeout);
                note(progress, null);
            }
            return null;
        } catch (KafkaException failure) {
            note(progress, failure);
            return mayPass(failure) ? failure : null;
        }
    }

    void warnOfRepeats(Collection<Assignment> assignments, KafkaException cause) {
        LOG.log(
                Level.WARNING,
                "Could not commit " + offsets(backlog.progressOf(assignments)).keySet()
                        + ", so records that have finished will be delivered again",
                cause);
    }

    /** The client would swallow what a callback or a rebalance listener throws, or stop half way. So it waits here. */
    void throwIfRefused() {
        if (refusal instanceof KafkaException failure) {
            refusal = null;
            throw failure;
        }
    }

    private void note(Map<Assignment, OffsetAndMetadata> progress, @Nullable Exception failure) {
        if (failure == null) {
            progress.forEach((assignment, offset) -> assignment.committed = offset);
        } else if (!mayPass(failure) && refusal == null) {
            refusal = new KafkaException(
                    "Could not commit " + offsets(progress).keySet() + ": " + failure.getMessage(), failure);
        }
    }

    private static Map<TopicPartition, OffsetAndMetadata> offsets(Map<Assignment, OffsetAndMetadata> progress) {
        var offsets = new HashMap<TopicPartition, OffsetAndMetadata>();
        progress.forEach((assignment, offset) -> offsets.put(assignment.partition, offset));
        return offsets;
    }
}
