package dev.weft.channel;

import org.jspecify.annotations.Nullable;

/**
 * What an attempt to receive found.
 *
 * @param <T> the elements of the channel
 */
public sealed interface ChannelResult<T extends @Nullable Object> {
    /**
     * An element, which now belongs to the caller.
     *
     * @param <T> its type
     * @param value the element
     */
    record Value<T extends @Nullable Object>(T value) implements ChannelResult<T> {}

    /**
     * Nothing yet. Only {@link ReceiveChannel#tryReceive} finds this.
     *
     * @param <T> the elements of the channel
     */
    record Empty<T extends @Nullable Object>() implements ChannelResult<T> {}

    /**
     * Nothing ever again: the channel is closed and drained.
     *
     * @param <T> the elements of the channel
     * @param cause what it was closed with; a {@code CancellationException} if it was cancelled
     */
    record Closed<T extends @Nullable Object>(@Nullable Throwable cause) implements ChannelResult<T> {}
}
