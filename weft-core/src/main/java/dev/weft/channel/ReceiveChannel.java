package dev.weft.channel;

import dev.weft.Cancellable;
import dev.weft.ThrowingConsumer;
import dev.weft.annotation.Waits;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The receiving side of a {@link Channel}.
 *
 * @param <T> the elements
 */
public sealed interface ReceiveChannel<T extends @Nullable Object> extends Iterable<T>, Cancellable permits Channel {
    /**
     * Takes the next element, waiting while the channel is empty.
     *
     * <p>If the coroutine is cancelled first, no element is taken. If an element has been taken it is returned, even if
     * the coroutine has been cancelled meanwhile.
     *
     * @throws ClosedChannelException if the channel is closed and drained; if it was closed with a cause, the cause
     * @throws java.util.concurrent.CancellationException if the channel was cancelled
     */
    @Waits
    T receive();

    /** As {@link #receive}, but returns the closing of the channel as a result. It is never {@code Empty}. */
    @Waits
    ChannelResult<T> receiveCatching();

    /** Takes the next element if that needs no wait. */
    ChannelResult<T> tryReceive();

    /** Whether the channel is closed and drained, or cancelled. */
    boolean isClosedForReceive();

    /**
     * Whether {@link #receive} would have to wait at this moment. So it is false for a channel that is {@linkplain
     * #isClosedForReceive closed and drained}.
     */
    boolean isEmpty();

    /**
     * Receives until the channel is closed, and throws the cause if it had one. {@code hasNext} waits, and takes the
     * element. Many coroutines may each iterate over one channel, and share its elements.
     */
    @Waits
    @Override
    Iterator<T> iterator();

    /** Gives each element to the action, and cancels the channel if that ends early. For a channel's only receiver. */
    @Waits
    <X extends Exception> void consumeEach(ThrowingConsumer<? super T, X> action) throws X;

    /** Receives until the channel is closed, as {@link #consumeEach} does, and returns the elements in a new list. */
    @Waits
    default List<T> toList() {
        List<T> elements = new ArrayList<>();
        consumeEach(elements::add);
        return elements;
    }

    /**
     * Closes the channel and gives up its elements, which go to the callback for undelivered ones. Waiting senders and
     * receivers fail, and the coroutine that {@linkplain Channel#produce produces} it is cancelled.
     */
    @Override
    void cancel();
}
