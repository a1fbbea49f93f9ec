package dev.weft.kafka;

import static dev.weft.Coroutines.coroutineScope;
import static dev.weft.Coroutines.delay;
import static dev.weft.Coroutines.joinAll;
import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.nonCancellable;
import static dev.weft.Coroutines.withTimeoutOrNull;
import static dev.weft.kafka.ClientFailures.mayPass;
import static java.util.Objects.requireNonNull;

import dev.weft.CoroutineName;
import dev.weft.Dispatchers;
import dev.weft.Job;
import dev.weft.Start;
import dev.weft.ThrowingConsumer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CancellationException;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRebalanceListener;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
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

    private static final Duration LEAST_TIME_FOR_AN_ANSWER = Duration.ofSeconds(1);

    private final Settings settings;
    private final Backlog<Decoded<K, V>> backlog;
    private final Consumer<byte[], byte[]> consumer;
    private final Committer committer;
    private final List<Monitor.Registration> registrations = new ArrayList<>();

    /** Whether it has asked for partitions, and the group has not answered. */
    private boolean joining;

    private Member(Settings settings, Backlog<Decoded<K, V>> backlog) {
        this.settings = settings;
        this.backlog = backlog;
        consumer = new KafkaConsumer<>(settings.config, new ByteArrayDeserializer(), new ByteArrayDeserializer());
        committer = new Committer(consumer, backlog, settings.options.commitInterval);
    }

    /**
     * Stays in the group for as long as the taker and its children run, and then commits and leaves. The taker must
     * return if the backlog has no more records for it. This returns only after a drain.
     */
    static <K extends @Nullable Object, V extends @Nullable Object> void serve(
            Settings settings,
            Backlog<Decoded<K, V>> backlog,
            ThrowingConsumer<@Nullable DeadLetters, RuntimeException> taker) {
        boolean drained = coroutineScope(() -> {
            launch(
                    Dispatchers.IO.plus(new CoroutineName("Kafka consumer of " + settings.topics)),
                    Start.ATOMIC,
                    () -> nonCancellable(() -> Member.<K, V>run(settings, backlog)));
            Job signal = launch(() -> {
                if (settings.options.drain instanceof Drain drain) {
                    drain.signal().take(1).collect(_ -> backlog.drain());
                }
            });
            DeadLetters.Policy policy = settings.options.deadLetters;
            try (var deadLetters = policy == null ? null : new DeadLetters(policy, settings)) {
                coroutineScope(() -> taker.accept(deadLetters));
                return backlog.isDraining();
            } finally {
                backlog.close();
                signal.cancel();
            }
        });
        if (drained) {
            return;
        }
        throw new CancellationException("A handler of " + settings.topics + " was cancelled from outside, as by "
                + "cancelChildren. No later record may overtake its record, so the consumer has stopped");
    }

    private static <K extends @Nullable Object, V extends @Nullable Object> void run(
            Settings settings, Backlog<Decoded<K, V>> backlog) {
        try (Decoder<K> keys = Decoder.<K>ofKeys(settings);
                Decoder<V> values = Decoder.<V>ofValues(settings);
                var member = new Member<K, V>(settings, backlog)) {
            settings.monitors.forEach(monitor ->
                    member.registrations.add(monitor.onJoin(member.consumer, backlog::running, backlog::waiting)));
            try {
                member.pollUntilClosed(keys, values);
            } catch (RuntimeException failure) {
                member.joining = false; // polling on would only fail again
                throw failure;
            }
        }
    }

    private void pollUntilClosed(Decoder<K> keys, Decoder<V> values) {
        consumer.subscribe(settings.topics, this);
        joining = true;
        while (!backlog.isClosed()) {
            if (backlog.isCommitWanted()) {
                commitAll(System.nanoTime() + settings.options.commitTimeout.toNanos());
                backlog.commitEnded();
            }
            ConsumerRecords<byte[], byte[]> records = poll();
            committer.throwIfRefused();
            for (TopicPartition partition : records.partitions()) {
                add(backlog.assignmentOf(partition), records.records(partition), keys, values);
            }
            records.nextOffsets().forEach((partition, next) -> {
                if (next.leaderEpoch().isPresent()) { // an empty fetch has none, and tells nothing new
                    backlog.advance(backlog.assignmentOf(partition), next);
                }
            });
            noteStartingPositions();
            committer.commitIfDue();
        }
    }

    private ConsumerRecords<byte[], byte[]> poll() {
        try {
            return consumer.poll(pauseAndResume() ? POLL_WHILE_PAUSED : POLL);
        } catch (KafkaException failure) {
            if (!mayPass(failure)) {
                throw failure;
            }
            delay(POLL_WHILE_PAUSED); // the next may fail at once too
            return ConsumerRecords.empty();
        }
    }

    private void add(
            Assignment assignment, List<ConsumerRecord<byte[], byte[]>> records, Decoder<K> keys, Decoder<V> values) {
        var tickets = new ArrayList<Ticket>(records.size());
        var contents = new ArrayList<Decoded<K, V>>(records.size());
        for (var record : records) {
            tickets.add(new Ticket(assignment, record, backlog.ordersByKey()));
            contents.add(Decoder.<K, V>decode(record, keys, values, settings.options.deadLetters != null));
        }
        backlog.add(tickets, contents);
    }

    /**
     * Where a partition starts is committed too. Otherwise, with {@code auto.offset.reset=latest}, the next member
     * would skip what was written before this one had polled its first record. A position has no leader epoch, so it must
     * not take the place of a commit that has one.
     */
    private void noteStartingPositions() {
        List<Assignment> fresh = backlog.withoutPosition();
        try {
            var positions = new HashMap<TopicPartition, Long>();
            fresh.forEach(each -> positions.put(each.partition, consumer.position(each.partition, Duration.ZERO)));
            var commits = fresh.isEmpty()
                    ? Map.<TopicPartition, OffsetAndMetadata>of()
                    : consumer.committed(positions.keySet(), LEAST_TIME_FOR_AN_ANSWER);
            for (Assignment assignment : fresh) {
                assignment.committed = commits.get(assignment.partition);
                backlog.advance(assignment, new OffsetAndMetadata(requireNonNull(positions.get(assignment.partition))));
            }
        } catch (KafkaException notYetKnown) {
            if (!mayPass(notYetKnown)) {
                throw notYetKnown;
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
        joining = false;
        backlog.assign(partitions);
        pauseAndResume();
    }

    @Override
    public void onPartitionsRevoked(Collection<TopicPartition> partitions) {
        joining = true;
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
        joining = true;
        backlog.cancel(backlog.withdraw(partitions), "its partition was lost");
    }

    @Override
    public void close() {
        backlog.haltAndAwaitClose();
        long deadline = System.nanoTime() + settings.options.commitTimeout.toNanos();
        try (Leaving _ = () -> leave(deadline);
                Leaving _ = () -> registrations.forEach(Monitor.Registration::close)) {
            commitAll(deadline);
            committer.throwIfRefused();
            finishJoining(deadline);
        }
    }

    /**
     * On the classic protocol, a client that is closed in the middle of joining may not say that it leaves. The group
     * then waits for it until its session times out. One that has heard from no broker is in no group.
     */
    private void finishJoining(long deadline) {
        while (joining
                && settings.usesClassicProtocol()
                && hasHeardFromABroker()
                && !timeUntil(deadline).isZero()) {
            poll();
        }
    }

    private boolean hasHeardFromABroker() {
        return consumer.metrics().values().stream()
                .anyMatch(metric -> metric.metricName().name().equals("response-total")
                        && metric.metricValue() instanceof Number responses
                        && responses.longValue() > 0);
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
        consumer.close(
                CloseOptions.timeout(left.compareTo(LEAST_TIME_FOR_AN_ANSWER) > 0 ? left : LEAST_TIME_FOR_AN_ANSWER));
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
