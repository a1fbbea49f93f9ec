package dev.weft.reactive;

import static java.util.Objects.requireNonNull;

import dev.weft.CoroutineContext;
import dev.weft.CoroutineScope;
import dev.weft.ThrowingConsumer;
import dev.weft.annotation.CheckReturnValue;
import dev.weft.annotation.Waits;
import dev.weft.channel.ReceiveChannel;
import dev.weft.channel.SendChannel;
import dev.weft.flow.Flow;
import java.util.NoSuchElementException;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.NonNull;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;

/**
 * Builds, converts and awaits Reactive Streams publishers.
 *
 * <p>The publishers made here are cold. Each subscription runs a coroutine in the global scope, on the default
 * dispatcher unless a context names another, and cancelling the subscription cancels it. A failure, a {@code null}
 * value and a request below 1 arrive as {@code onError}. A failure after the cancellation goes to the exception handler.
 *
 * <p>Each {@code await} method subscribes, waits, and throws the publisher's failure, wrapped in a {@link
 * java.util.concurrent.CompletionException} if it is checked. Cancelling the caller cancels the subscription.
 *
 * <p>With {@code weft-reactor} present, a Reactor publisher gets the caller's context and its unused values back.
 *
 * <p>Once {@code subscribe} has returned, a published flow runs at least to its first check for cancellation. A
 * collector that is cancelled before it has subscribed still subscribes, and cancels without a request.
 *
 * <p>A {@code null} element is an {@code onError} with a {@code NullPointerException}. A request below 1 cancels the
 * coroutine, and is an {@code onError} with an {@code IllegalArgumentException}. A publisher that sends more than was
 * requested is cancelled, and the flow fails with an {@code IllegalStateException}. The same holds for the bridges to
 * Reactor and RxJava.
 */
public final class Reactive {
    private Reactive() {}

    /** Like {@link #publish(CoroutineContext, ThrowingConsumer)}, with an empty context. */
    public static <T> Publisher<T> publish(ThrowingConsumer<SendChannel<T>, ?> body) {
        return publish(CoroutineContext.empty(), body);
    }

    /**
     * A publisher that runs the body for each subscriber, and completes when the body and its children have ended.
     *
     * <p>Any of them may send. {@code send} waits until the subscriber has demand for the value and is ready for it.
     * {@code trySend} succeeds whenever there is demand, and its values queue while the subscriber is busy. So under
     * unbounded demand only {@code send} holds a fast body back.
     */
    public static <T> Publisher<T> publish(CoroutineContext context, ThrowingConsumer<SendChannel<T>, ?> body) {
        return publisherOf(PublishCoroutine.<T>of(
                requireNonNull(context, "context must not be null"), requireNonNull(body, "body must not be null")));
    }

    /** A flow that subscribes for each collector, with the demand that {@link Flow#fromPublisher} describes. */
    @CheckReturnValue
    public static <T> Flow<T> asFlow(Publisher<? extends T> publisher) {
        return new PublisherSource<T>(publisher, Long.MAX_VALUE).asFlow();
    }

    /** A publisher that collects the flow for each subscriber. Each emission waits for demand. */
    public static <T> Publisher<T> asPublisher(Flow<? extends T> flow) {
        return asPublisher(flow, CoroutineContext.empty());
    }

    /** A publisher that collects the flow for each subscriber, in this context. Each emission waits for demand. */
    public static <T> Publisher<T> asPublisher(Flow<? extends T> flow, CoroutineContext context) {
        return Reactive.<T>publisherOf(
                requireNonNull(flow, "flow must not be null").asPublisher(context));
    }

    /**
     * A publisher that consumes the channel, at most one value ahead of the demand. Cancelling the subscription cancels
     * the channel. A second subscriber gets an {@link IllegalStateException}; to share a channel, publish {@link
     * Flow#receiveAsFlow}.
     */
    public static <T> Publisher<T> asPublisher(ReceiveChannel<? extends T> channel) {
        var values = Flow.consumeAsFlow(channel).asPublisher();
        Publisher<T> refusal = publish(_ -> {
            throw new IllegalStateException("A channel's publisher takes only one subscriber. "
                    + "To share the channel, use asPublisher(Flow.receiveAsFlow(channel))");
        });
        var taken = new AtomicBoolean();
        return subscriber -> {
            requireNonNull(subscriber, "subscriber must not be null");
            if (taken.getAndSet(true)) {
                refusal.subscribe(subscriber);
            } else { // the flow alone would miss a cancellation that comes before its collection
                values.subscribe(new ForwardingSubscriber<T>(subscriber, channel::cancel));
            }
        };
    }

    /**
     * Subscribes in a new coroutine of the scope, as {@link Flow#produceIn} does. Cancelling the channel or the scope
     * cancels the subscription.
     */
    public static <T> ReceiveChannel<T> asChannel(Publisher<? extends T> publisher, CoroutineScope scope) {
        return Reactive.<T>asFlow(publisher).produceIn(scope);
    }

    /**
     * Requests one value, and cancels the subscription when it has come.
     *
     * @throws NoSuchElementException if the publisher is empty
     */
    @Waits
    public static <T> T awaitFirst(Publisher<? extends T> publisher) {
        return required(Reactive.<T>awaitFirstOrNull(publisher), "awaitFirst");
    }

    /** The first value, or the default if the publisher is empty. */
    @Waits
    public static <T extends @Nullable Object> T awaitFirstOrDefault(
            Publisher<? extends @NonNull T> publisher, T defaultValue) {
        return Reactive.<T>orDefault(Reactive.<@NonNull T>awaitFirstOrNull(publisher), defaultValue);
    }

    /** The first value, or {@code null} if the publisher is empty. */
    @Waits
    public static <T> @Nullable T awaitFirstOrNull(Publisher<? extends T> publisher) {
        return new PublisherSource<T>(publisher, 1).awaitLast();
    }

    /**
     * Waits for the publisher to complete, and returns its last value.
     *
     * @throws NoSuchElementException if the publisher is empty
     */
    @Waits
    public static <T> T awaitLast(Publisher<? extends T> publisher) {
        return required(new PublisherSource<T>(publisher, Long.MAX_VALUE).awaitLast(), "awaitLast");
    }

    /** The last value, or the default if the publisher is empty. */
    @Waits
    public static <T extends @Nullable Object> T awaitLastOrDefault(
            Publisher<? extends @NonNull T> publisher, T defaultValue) {
        return Reactive.<T>orDefault(
                new PublisherSource<@NonNull T>(publisher, Long.MAX_VALUE).awaitLast(), defaultValue);
    }

    /**
     * Waits for the publisher to complete, and returns its only value.
     *
     * @throws NoSuchElementException if the publisher is empty
     * @throws IllegalArgumentException if it sends a second value
     */
    @Waits
    public static <T> T awaitSingle(Publisher<? extends T> publisher) {
        return required(Reactive.<T>singleOrNull(publisher), "awaitSingle");
    }

    /**
     * The only value, or the default if the publisher is empty.
     *
     * @throws IllegalArgumentException if it sends a second value
     */
    @Waits
    public static <T extends @Nullable Object> T awaitSingleOrDefault(
            Publisher<? extends @NonNull T> publisher, T defaultValue) {
        return Reactive.<T>orDefault(Reactive.<@NonNull T>singleOrNull(publisher), defaultValue);
    }

    private static <T> @Nullable T singleOrNull(Publisher<? extends T> publisher) {
        return new PublisherSource<T>(publisher, 2).awaitSingle();
    }

    private static <T> Publisher<T> publisherOf(java.util.concurrent.Flow.Publisher<? extends T> source) {
        return subscriber -> source.subscribe(
                new ForwardingSubscriber<T>(requireNonNull(subscriber, "subscriber must not be null"), () -> {}));
    }

    private static <T extends @Nullable Object> T orDefault(@Nullable T value, T defaultValue) {
        return value == null ? defaultValue : value;
    }

    private static <T> T required(@Nullable T value, String operation) {
        if (value == null) {
            throw new NoSuchElementException(
                    operation + " got no value from the publisher. Use " + operation + "OrDefault if it may be empty");
        }
        return value;
    }
}
