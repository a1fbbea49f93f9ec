package dev.weft.kafka;

import static java.util.Objects.requireNonNull;

import dev.weft.ThrowingBiConsumer;
import dev.weft.annotation.CheckReturnValue;
import java.time.Duration;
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
    private static final ConsumerOptions DEFAULTS =
            new ConsumerOptions(null, Duration.ofMillis(500), Duration.ofSeconds(5), 2_000, null);

    /** Beyond this, the client's arithmetic on deadlines could overflow. */
    private static final Duration LONGEST = Duration.ofMillis(Integer.MAX_VALUE);

    final @Nullable Duration revocationGrace;
    final Duration commitInterval;
    final Duration commitTimeout;
    final int readAhead;
    final @Nullable ThrowingBiConsumer<? super ConsumerRecord<byte[], byte[]>, ? super Exception, ?> onUnreadable;

    private ConsumerOptions(
            @Nullable Duration revocationGrace,
            Duration commitInterval,
            Duration commitTimeout,
            int readAhead,
            @Nullable ThrowingBiConsumer<? super ConsumerRecord<byte[], byte[]>, ? super Exception, ?> onUnreadable) {
        this.revocationGrace = revocationGrace;
        this.commitInterval = commitInterval;
        this.commitTimeout = commitTimeout;
        this.readAhead = readAhead;
        this.onUnreadable = onUnreadable;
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
        return new ConsumerOptions(grace, commitInterval, commitTimeout, readAhead, onUnreadable);
    }

    /**
     * How often progress is committed. The default is half a second.
     *
     * @throws IllegalArgumentException if it is not positive
     */
    @CheckReturnValue
    public ConsumerOptions commitInterval(Duration interval) {
        return new ConsumerOptions(
                revocationGrace, positive(interval, "commitInterval"), commitTimeout, readAhead, onUnreadable);
    }

    /**
     * How long to wait for the broker when a partition is revoked, and when the call ends. Leaving the group gets what
     * the last commit has left of this time, and at least a second. The default is five seconds.
     *
     * @throws IllegalArgumentException if it is not positive
     */
    @CheckReturnValue
    public ConsumerOptions commitTimeout(Duration timeout) {
        return new ConsumerOptions(
                revocationGrace, commitInterval, positive(timeout, "commitTimeout"), readAhead, onUnreadable);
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
        return new ConsumerOptions(revocationGrace, commitInterval, commitTimeout, records, onUnreadable);
    }

    /**
     * Says where a record goes that cannot be deserialized. The handler gets its bytes and the deserializer's
     * exception, at the point where the record itself would have been handled or emitted. The record is finished once
     * the handler returns. Without such a handler, or if it fails, the call ends with a {@link RecordFailedException}.
     */
    @CheckReturnValue
    public ConsumerOptions onUnreadable(
            ThrowingBiConsumer<? super ConsumerRecord<byte[], byte[]>, ? super Exception, ?> handler) {
        requireNonNull(handler, "handler must not be null");
        return new ConsumerOptions(revocationGrace, commitInterval, commitTimeout, readAhead, handler);
    }

    private static Duration positive(Duration duration, String name) {
        if (!requireNonNull(duration, name + " must not be null").isPositive()) {
            throw new IllegalArgumentException(name + " must be positive, but was " + duration);
        }
        return duration.compareTo(LONGEST) < 0 ? duration : LONGEST;
    }
}
