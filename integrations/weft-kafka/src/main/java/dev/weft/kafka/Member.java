package dev.weft.kafka;

import static dev.weft.Coroutines.coroutineScope;
import static dev.weft.Coroutines.joinAll;
import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.nonCancellable;
import static dev.weft.Coroutines.withTimeoutOrNull;

import dev.weft.Action;
import dev.weft.CoroutineName;
import dev.weft.Dispatchers;
import dev.weft.Job;
import dev.weft.Start;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CancellationException;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRebalanceListener;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.jspecify.annotations.Nullable;

/**
 * A member of the consumer group: the one coroutine that uses the client. It fills a {@link Backlog}.
 *
 * <p>It is never cancelled, since an interrupted client drops its last commit and stays in the group. Nor is the client
 * woken, since a wake-up meant for a poll can hit a commit. Polls are short instead.
 */
final class Member<K extends @Nullable Object, V extends @Nullable Object>
        implements ConsumerRebalanceListener, AutoCloseable {
    private static final Duration POLL = Duration.ofMillis(100);

    /** Short enough to resume a partition before the handlers run out of records. */
    private static final Duration POLL_WHILE_PAUSED = Duration.ofMillis(10);

    private static final Duration LEAST_TIME_TO_LEAVE = Duration.ofSeconds(1);

    private final Settings settings;
    private final Backlog<Decoded<K, V>> backlog;
    private final Consumer<byte[], byte[]> consumer;
    private final Committer committer;

    private Member(Settings settings, Backlog<Decoded<K, V>> backlog) {
        this.settings = settings;
        this.backlog = backlog;
        consumer = new KafkaConsumer<>(settings.config, new ByteArrayDeserializer(), new ByteArrayDeserializer());
        committer = new Committer(consumer, backlog, settings.options.commitInterval);
    }

    /**
     * Stays in the group for as long as the taker and its children run, and then commits and leaves. The taker must
     * return if the backlog has no more records for it. This always throws.
     */
    static <K extends @Nullable Object, V extends @Nullable Object> void serve(
            Settings settings, Backlog<Decoded<K, V>> backlog, Action<RuntimeException> taker) {
        coroutineScope(() -> {
            launch(
                    Dispatchers.IO.plus(new CoroutineName("Kafka consumer of " + settings.topics)),
                    Start.ATOMIC,
                    () -> nonCancellable(() -> Member.<K, V>run(settings, backlog)));
            try {
                coroutineScope(taker);
            } finally {
                backlog.close();
            }
        });
        throw new CancellationException("A handler of " + settings.topics + " was cancelled from outside, as by "
                + "cancelChildren. No later record may overtake its record, so the consumer has stopped");
    }

    private static <K extends @Nullable Object, V extends @Nullable Object> void run(
            Settings settings, Backlog<Decoded<K, V>> backlog) {
        try (Decoder<K> keys = Decoder.<K>ofKeys(settings);
                Decoder<V> values = Decoder.<V>ofValues(settings);
                var member = new Member<K, V>(settings, backlog)) {
            member.pollUntilClosed(keys, values);
        }
    }

    private void pollUntilClosed(Decoder<K> keys, Decoder<V> values) {
        consumer.subscribe(settings.topics, this);
        while (!backlog.isClosed()) {
            ConsumerRecords<byte[], byte[]> records = poll();
            committer.throwIfRefused();
            for (TopicPartition partition : records.partitions()) {
                add(backlog.assignmentOf(partition), records.records(partition), keys, values);
            }
            records.nextOffsets()
                    .forEach((partition, next) -> backlog.advance(backlog.assignmentOf(partition), next.offset()));
            noteStartingPositions();
            committer.commitIfDue();
        }
    }

    private ConsumerRecords<byte[], byte[]> poll() {
        return consumer.poll(pauseAndResume() ? POLL_WHILE_PAUSED : POLL);
    }

    private void add(
            Assignment assignment, List<ConsumerRecord<byte[], byte[]>> records, Decoder<K> keys, Decoder<V> values) {
        var tickets = new ArrayList<Ticket>(records.size());
        var contents = new ArrayList<Decoded<K, V>>(records.size());
        for (var record : records) {
            tickets.add(new Ticket(assignment, record, backlog.ordersByKey()));
            contents.add(Decoder.<K, V>decode(record, keys, values));
        }
        backlog.add(tickets, contents);
    }

    /**
     * Where a partition starts is committed too. Otherwise, with {@code auto.offset.reset=latest}, the next member
     * would skip what was written before this one had polled its first record.
     */
    private void noteStartingPositions() {
        for (Assignment assignment : backlog.withoutPosition()) {
            try {
                backlog.advance(assignment, consumer.position(assignment.partition, Duration.ZERO));
            } catch (TimeoutException notYetKnown) {
                return;
            }
        }
    }

    /** Returns whether any partition is paused. */
    private boolean pauseAndResume() {
        Set<TopicPartition> wanted = backlog.toPause();
        Set<TopicPartition> paused = consumer.paused();
        var toPause = new HashSet<TopicPartition>();
        var toResume = new HashSet<TopicPartition>();
        for (Assignment assignment : backlog.assignments()) {
            TopicPartition partition = assignment.partition;
            if (wanted.contains(partition) != paused.contains(partition)) {
                (wanted.contains(partition) ? toPause : toResume).add(partition);
            }
        }
        consumer.pause(toPause);
        consumer.resume(toResume);
        return !wanted.isEmpty();
    }

    /** The poll that runs this goes on to fetch, so new partitions are paused here. */
    @Override
    public void onPartitionsAssigned(Collection<TopicPartition> partitions) {
        backlog.assign(partitions);
        pauseAndResume();
    }

    @Override
    public void onPartitionsRevoked(Collection<TopicPartition> partitions) {
        Set<Assignment> revoked = backlog.withdraw(partitions);
        waitAtMost(settings.grace, () -> backlog.awaitIdle(revoked));
        List<Job> cancelled = backlog.cancel(revoked, "its partition was revoked");
        if (committer.commit(revoked, settings.options.commitTimeout) instanceof KafkaException failure) {
            committer.warnOfRepeats(revoked, failure);
        }
        waitAtMost(settings.cleanup, () -> joinAll(cancelled));
    }

    /** Another member may have them already, so there is no grace and no commit. */
    @Override
    public void onPartitionsLost(Collection<TopicPartition> partitions) {
        backlog.cancel(backlog.withdraw(partitions), "its partition was lost");
    }

    @Override
    public void close() {
        backlog.haltAndAwaitClose();
        long deadline = System.nanoTime() + settings.options.commitTimeout.toNanos();
        try (Leaving _ = () -> leave(deadline)) {
            commitAll(deadline);
            committer.throwIfRefused();
        }
    }

    private void commitAll(long deadline) {
        while (committer.commit(backlog.assignments(), timeUntil(deadline)) instanceof KafkaException failure) {
            if (failure instanceof TimeoutException || timeUntil(deadline).isZero()) {
                committer.warnOfRepeats(backlog.assignments(), failure);
                return;
            }
            poll(); // only polling completes a rebalance; all partitions are paused by now
        }
    }

    private void leave(long deadline) {
        // Closing calls the rebalance listener, which must find nothing more to commit.
        backlog.withdraw(backlog.assignments().stream()
                .map(assignment -> assignment.partition)
                .toList());
        Duration left = timeUntil(deadline);
        consumer.close(CloseOptions.timeout(left.compareTo(LEAST_TIME_TO_LEAVE) > 0 ? left : LEAST_TIME_TO_LEAVE));
    }

    private static Duration timeUntil(long deadline) {
        return Duration.ofNanos(Math.max(0, deadline - System.nanoTime()));
    }

    private static void waitAtMost(Duration limit, Runnable wait) {
        withTimeoutOrNull(limit, () -> {
            wait.run();
            return true;
        });
    }

    /** As a resource, so that a failure to leave does not hide a failure to commit. */
    private interface Leaving extends AutoCloseable {
        @Override
        void close();
    }
}
