package dev.weft.kafka;

import static java.util.Objects.requireNonNull;

import dev.weft.Retry;
import dev.weft.ThrowingBiConsumer;
import dev.weft.annotation.CheckReturnValue;
import dev.weft.flow.Flow;
import java.time.Duration;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/**
 * What {@link Kafka#process} and {@link Kafka#records} let you set beyond Kafka's own config. It is immutable: each
 * method returns a changed copy.
 *
 * {@snippet :
 * var options = ConsumerOptions.defaults().revocationGrace(ofSeconds(30)).readAhead(10_000);
 * }
 */
public final class ConsumerOptions {
    private static final ConsumerOptions DEFAULTS = new ConsumerOptions(new Draft());

    /** Beyond this, the client's arithmetic on deadlines could overflow. */
    private static final Duration LONGEST = Duration.ofMillis(Integer.MAX_VALUE);

    final @Nullable Duration revocationGrace;
    final Duration commitInterval;
    final Duration commitTimeout;
    final int readAhead;
    final @Nullable ThrowingBiConsumer<? super ConsumerRecord<byte[], byte[]>, ? super Exception, ?> onUnreadable;
    final @Nullable Drain drain;
    final DeadLetters.@Nullable Policy deadLetters;

    /** Each makes a call's monitor from the name of its group. */
    final @Nullable Function<String, Monitor> metrics;

    final @Nullable Function<String, Monitor> tracing;

    /** A copy that is being changed. It begins with the defaults. */
    private static final class Draft {
        @Nullable
        Duration revocationGrace;

        Duration commitInterval = Duration.ofMillis(500);
        Duration commitTimeout = Duration.ofSeconds(5);
        int readAhead = 2_000;

        @Nullable
        ThrowingBiConsumer<? super ConsumerRecord<byte[], byte[]>, ? super Exception, ?> onUnreadable;

        @Nullable
        Drain drain;

        DeadLetters.@Nullable Policy deadLetters;

        @Nullable
        Function<String, Monitor> metrics;

        @Nullable
        Function<String, Monitor> tracing;
    }

    private ConsumerOptions(Draft draft) {
        revocationGrace = draft.revocationGrace;
        commitInterval = draft.commitInterval;
        commitTimeout = draft.commitTimeout;
        readAhead = draft.readAhead;
        onUnreadable = draft.onUnreadable;
        drain = draft.drain;
        deadLetters = draft.deadLetters;
        metrics = draft.metrics;
        tracing = draft.tracing;
    }

    private ConsumerOptions with(Consumer<Draft> change) {
        var draft = new Draft();
        draft.revocationGrace = revocationGrace;
        draft.commitInterval = commitInterval;
        draft.commitTimeout = commitTimeout;
        draft.readAhead = readAhead;
        draft.onUnreadable = onUnreadable;
        draft.drain = drain;
        draft.deadLetters = deadLetters;
        draft.metrics = metrics;
        draft.tracing = tracing;
        change.accept(draft);
        return new ConsumerOptions(draft);
    }

    /** The options that hold when none are given. */
    @CheckReturnValue
    public static ConsumerOptions defaults() {
        return DEFAULTS;
    }

    /**
     * How long the running records of a revoked partition have to finish. Then their handlers are cancelled; in a flow,
     * their acknowledgements no longer count. The rebalance waits meanwhile, so this must be less than
     * {@code max.poll.interval.ms}. The default is ten seconds, or half of that interval if that is less.
     *
     * @throws IllegalArgumentException if it is negative
     */
    @CheckReturnValue
    public ConsumerOptions revocationGrace(Duration grace) {
        if (requireNonNull(grace, "grace must not be null").isNegative()) {
            throw new IllegalArgumentException("revocationGrace must not be negative, but was " + grace);
        }
        return with(draft -> draft.revocationGrace = grace);
    }

    /**
     * How often progress is committed. The default is half a second.
     *
     * @throws IllegalArgumentException if it is not positive
     */
    @CheckReturnValue
    public ConsumerOptions commitInterval(Duration interval) {
        return with(draft -> draft.commitInterval = positive(interval, "commitInterval"));
    }

    /**
     * How long to wait for the broker when a partition is revoked, and when the call ends. Leaving the group gets what
     * the last commit has left of this time, and at least a second. The default is five seconds.
     *
     * @throws IllegalArgumentException if it is not positive
     */
    @CheckReturnValue
    public ConsumerOptions commitTimeout(Duration timeout) {
        return with(draft -> draft.commitTimeout = positive(timeout, "commitTimeout"));
    }

    /**
     * How many records may wait for their turn before partitions are paused. A large record counts once more for each
     * 8 KB. The default is 2,000.
     *
     * <p>While handlers are idle because the waiting records share a few keys, the partitions that have few records
     * waiting are still read. At most twice this number then wait, plus three times {@code max.poll.records}.
     *
     * @throws IllegalArgumentException if it is not positive
     */
    @CheckReturnValue
    public ConsumerOptions readAhead(int records) {
        if (records < 1) {
            throw new IllegalArgumentException("readAhead must be at least 1, but was " + records);
        }
        return with(draft -> draft.readAhead = records);
    }

    /**
     * Says where a record goes that cannot be deserialized. The handler gets its bytes and the deserializer's
     * exception, at the point where the record itself would have been handled or emitted. The record is finished once
     * the handler returns. Without such a handler it becomes a {@linkplain #deadLetters(Retry) dead letter}. Without those too, or if
     * the handler fails, the call ends with a {@link RecordFailedException}.
     */
    @CheckReturnValue
    public ConsumerOptions onUnreadable(
            ThrowingBiConsumer<? super ConsumerRecord<byte[], byte[]>, ? super Exception, ?> handler) {
        requireNonNull(handler, "handler must not be null");
        return with(draft -> draft.onUnreadable = handler);
    }

    /**
     * Stops the call gently at the signal's first value. No new record begins. Those that run get the grace to finish, and
     * what has finished is committed. Only then are the rest cancelled. {@link Kafka#process} then returns, and the flow of
     * {@link Kafka#records} completes; there the grace is for acknowledgements. A signal that completes with no value does
     * nothing, and one that fails ends the call.
     *
     * @throws IllegalArgumentException if the grace is negative
     */
    @CheckReturnValue
    public ConsumerOptions drainOn(Flow<?> signal, Duration grace) {
        requireNonNull(signal, "signal must not be null");
        if (requireNonNull(grace, "grace must not be null").isNegative()) {
            throw new IllegalArgumentException("The grace of drainOn must not be negative, but was " + grace);
        }
        return with(draft -> draft.drain = new Drain(signal, grace));
    }

    /**
     * Runs a handler that fails again, as the policy allows, and then sends its record to the topic whose name is the
     * record's topic with {@code -dlt} added. A record that cannot be deserialized goes there at once. The dead letter has
     * the record's bytes and headers, and Spring Kafka's {@code kafka_dlt-} headers.
     *
     * <p>The record is finished only once the broker has acknowledged its dead letter. If that fails, or the handler
     * throws an {@link Error}, the call ends with a {@link RecordFailedException}. The producer is made from the consumer's
     * config, which may also hold settings for it.
     */
    @CheckReturnValue
    public ConsumerOptions deadLetters(Retry policy) {
        return deadLetters(policy, topic -> topic + "-dlt");
    }

    /** As {@link #deadLetters(Retry)}, with a function from the record's topic to that of its dead letter. */
    @CheckReturnValue
    public ConsumerOptions deadLetters(Retry policy, UnaryOperator<String> topicOf) {
        var chosen = new DeadLetters.Policy(
                requireNonNull(policy, "policy must not be null"), requireNonNull(topicOf, "topicOf must not be null"));
        return with(draft -> draft.deadLetters = chosen);
    }

    ConsumerOptions withMetrics(Function<String, Monitor> ofGroup) {
        return with(draft -> draft.metrics = ofGroup);
    }

    ConsumerOptions withTracing(Function<String, Monitor> ofGroup) {
        return with(draft -> draft.tracing = ofGroup);
    }

    private static Duration positive(Duration duration, String name) {
        if (!requireNonNull(duration, name + " must not be null").isPositive()) {
            throw new IllegalArgumentException(name + " must be positive, but was " + duration);
        }
        return duration.compareTo(LONGEST) < 0 ? duration : LONGEST;
    }
}
