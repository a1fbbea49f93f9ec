package dev.weft.channel;

import dev.weft.Action;
import dev.weft.annotation.CheckReturnValue;
import dev.weft.annotation.Waits;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The sending side of a {@link Channel}.
 *
 * @param <T> the elements
 */
public sealed interface SendChannel<T extends @Nullable Object> permits Channel {
    /**
     * Hands the element over, waiting while there is no room for it.
     *
     * <p>If this returns, the channel has taken the element, even if the coroutine has been cancelled meanwhile. If it
     * throws, nobody will receive the element, and the callback for undelivered elements has had it.
     *
     * @throws ClosedChannelException if the channel is closed; if that was with a cause, the cause is thrown
     * @throws java.util.concurrent.CancellationException if the channel was cancelled
     */
    @Waits
    void send(T element);

    /** Sends if that needs no wait. If the channel is full or closed this returns false, and the caller keeps it. */
    boolean trySend(T element);

    /** As {@link #trySend}, with a result that tells a full channel from a closed one. */
    @CheckReturnValue
    SendResult trySendCatching(T element);

    /**
     * Refuses further elements. Those in the buffer, and those of senders who wait already, can still be received.
     * Returns false if the channel was closed before.
     */
    boolean close();

    /**
     * As {@link #close()}, but senders, and receivers once the channel is drained, get the cause thrown at them; a
     * checked one inside a {@code CompletionException}. A {@code null} cause is a plain close.
     */
    boolean close(@Nullable Throwable cause);

    /** Whether the channel has been closed or cancelled. */
    boolean isClosedForSend();

    /**
     * Calls the handler once, with the cause if there is one, when the channel is closed or cancelled; at once if it has
     * been. What the handler throws goes to the closing coroutine's exception handler.
     */
    void invokeOnClose(Consumer<? super @Nullable Throwable> handler);

    /**
     * Waits until the channel is closed or cancelled, and then runs the cleanup. The cleanup also runs if the coroutine
     * is cancelled. This is how the body of a {@code callbackFlow} ends.
     */
    @Waits
    <X extends Exception> void awaitClose(Action<X> cleanup) throws X;
}
