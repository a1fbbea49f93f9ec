package dev.weft.channel;

import static dev.weft.internal.util.Arguments.atLeast;
import static dev.weft.internal.util.Arguments.notNull;

import dev.weft.CoroutineContext;
import dev.weft.CoroutineScope;
import dev.weft.Start;
import dev.weft.ThrowingConsumer;
import dev.weft.internal.kernel.runner.CoroutineRunner;
import dev.weft.internal.kernel.scope.JobScope;
import java.time.Duration;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * A queue that any number of coroutines and plain threads can wait on. Waiting senders and receivers are served in
 * order of arrival, and elements may be {@code null}. Sending an element happens-before receiving it.
 *
 * <p>Each element is received or undelivered, exactly once. A channel's {@code onUndelivered} callback gets those that
 * overflow drops, those that the channel holds when it is cancelled, and that of every {@code send} that throws. It may
 * run on any thread; what it throws goes to the calling coroutine's exception handler.
 *
 * @param <T> the elements
 */
public sealed interface Channel<T extends @Nullable Object> extends SendChannel<T>, ReceiveChannel<T>
        permits QueueChannel {
    /** A channel with no buffer: each sender waits until it meets a receiver. */
    static <T extends @Nullable Object> Channel<T> rendezvous() {
        return buffered(0);
    }

    /** As {@link #rendezvous()}, with a callback for undelivered elements. */
    static <T extends @Nullable Object> Channel<T> rendezvous(Consumer<? super T> onUndelivered) {
        return buffered(0, Overflow.SUSPEND, onUndelivered);
    }

    /**
     * A rendezvous channel for a receiver that announces its demand, as a subscriber does. {@code send} waits for the
     * receiver as ever. {@code trySend} needs only demand, and leaves its element in a buffer.
     *
     * @param requested gives the number of elements that the receiver has asked for since the channel was made
     */
    static <T extends @Nullable Object> Channel<T> withDemand(
            LongSupplier requested, Consumer<? super T> onUndelivered) {
        return new QueueChannel<T>(
                0, Overflow.SUSPEND, notNull(onUndelivered, "onUndelivered"), notNull(requested, "requested"));
    }

    /**
     * A channel whose senders wait while it holds this many elements.
     *
     * @throws IllegalArgumentException if the capacity is negative
     */
    static <T extends @Nullable Object> Channel<T> buffered(int capacity) {
        return buffered(capacity, Overflow.SUSPEND);
    }

    /** As {@link #buffered(int)}, with a choice for a full buffer. One that drops holds at least one element. */
    static <T extends @Nullable Object> Channel<T> buffered(int capacity, Overflow overflow) {
        return buffered(capacity, overflow, _ -> {});
    }

    /** As {@link #buffered(int, Overflow)}, with a callback for undelivered elements. */
    static <T extends @Nullable Object> Channel<T> buffered(
            int capacity, Overflow overflow, Consumer<? super T> onUndelivered) {
        int least = notNull(overflow, "overflow") == Overflow.SUSPEND ? 0 : 1;
        return new QueueChannel<T>(
                Math.max(least, atLeast(0, capacity, "capacity")),
                overflow,
                notNull(onUndelivered, "onUndelivered"),
                null);
    }

    /** A channel that holds only the latest element. Its senders never wait. */
    static <T extends @Nullable Object> Channel<T> conflated() {
        return buffered(1, Overflow.DROP_OLDEST);
    }

    /** As {@link #conflated()}, with a callback for undelivered elements. */
    static <T extends @Nullable Object> Channel<T> conflated(Consumer<? super T> onUndelivered) {
        return buffered(1, Overflow.DROP_OLDEST, onUndelivered);
    }

    /** A channel whose buffer is limited only by memory. Its senders never wait. */
    static <T extends @Nullable Object> Channel<T> unlimited() {
        return buffered(Integer.MAX_VALUE);
    }

    /** As {@link #unlimited()}, with a callback for undelivered elements. */
    static <T extends @Nullable Object> Channel<T> unlimited(Consumer<? super T> onUndelivered) {
        return buffered(Integer.MAX_VALUE, Overflow.SUSPEND, onUndelivered);
    }

    /**
     * Launches a child coroutine that sends to the channel, and closes the channel when it and its children have ended.
     * A failure becomes the cause of the closing, and fails the scope as that of {@code async} would. Cancelling the
     * channel cancels the coroutine, and the other way round.
     */
    static <T extends @Nullable Object> ReceiveChannel<T> produce(
            Channel<T> channel, ThrowingConsumer<SendChannel<T>, ?> body) {
        return produce(CoroutineContext.empty(), channel, body);
    }

    /** As {@link #produce(Channel, ThrowingConsumer)}, with more context. */
    static <T extends @Nullable Object> ReceiveChannel<T> produce(
            CoroutineContext context, Channel<T> channel, ThrowingConsumer<SendChannel<T>, ?> body) {
        return produce(JobScope.of(CoroutineRunner.requireScope("produce")), context, channel, body);
    }

    /** As {@link #produce(CoroutineContext, Channel, ThrowingConsumer)}, in this scope. */
    static <T extends @Nullable Object> ReceiveChannel<T> produce(
            CoroutineScope scope,
            CoroutineContext context,
            Channel<T> channel,
            ThrowingConsumer<SendChannel<T>, ?> body) {
        return ChannelCoroutines.produce(
                notNull(scope, "scope"), context, QueueChannel.of(channel), notNull(body, "body"));
    }

    /**
     * Launches a child coroutine that receives from the channel. When it ends, the channel is cancelled, so no sender
     * waits for it in vain. Close the channel to let a body that iterates over it end.
     */
    static <T extends @Nullable Object> SendChannel<T> actor(
            Channel<T> channel, ThrowingConsumer<ReceiveChannel<T>, ?> body) {
        return actor(CoroutineContext.empty(), Start.DEFAULT, channel, body);
    }

    /** As {@link #actor(Channel, ThrowingConsumer)}, with more context. */
    static <T extends @Nullable Object> SendChannel<T> actor(
            CoroutineContext context, Channel<T> channel, ThrowingConsumer<ReceiveChannel<T>, ?> body) {
        return actor(context, Start.DEFAULT, channel, body);
    }

    /** As {@link #actor(Channel, ThrowingConsumer)}. A lazy actor starts at the first send or close. */
    static <T extends @Nullable Object> SendChannel<T> actor(
            Start start, Channel<T> channel, ThrowingConsumer<ReceiveChannel<T>, ?> body) {
        return actor(CoroutineContext.empty(), start, channel, body);
    }

    /** As {@link #actor(Start, Channel, ThrowingConsumer)}, with more context. */
    static <T extends @Nullable Object> SendChannel<T> actor(
            CoroutineContext context, Start start, Channel<T> channel, ThrowingConsumer<ReceiveChannel<T>, ?> body) {
        CoroutineScope scope = JobScope.of(CoroutineRunner.requireScope("actor"));
        return ChannelCoroutines.actor(scope, context, start, QueueChannel.of(channel), notNull(body, "body"));
    }

    /** As {@link #actor(CoroutineContext, Channel, ThrowingConsumer)}, in this scope. */
    static <T extends @Nullable Object> SendChannel<T> actor(
            CoroutineScope scope,
            CoroutineContext context,
            Channel<T> channel,
            ThrowingConsumer<ReceiveChannel<T>, ?> body) {
        return ChannelCoroutines.actor(
                notNull(scope, "scope"), context, Start.DEFAULT, QueueChannel.of(channel), notNull(body, "body"));
    }

    /** As {@link #ticker(Duration, Duration)}, with the first tick after one period. */
    static ReceiveChannel<Long> ticker(Duration period) {
        return ticker(notNull(period, "period"), period);
    }

    /**
     * A channel of ticks at a fixed rate, numbered from 0. A tick waits for its receiver, and those that fall due
     * meanwhile are skipped, numbers and all. The ticker belongs to no scope: cancel it when you are done.
     *
     * @throws IllegalArgumentException if the delay is negative or the period is not positive
     */
    static ReceiveChannel<Long> ticker(Duration initialDelay, Duration period) {
        return ChannelCoroutines.ticker(initialDelay, period);
    }
}
