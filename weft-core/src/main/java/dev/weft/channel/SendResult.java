package dev.weft.channel;

import org.jspecify.annotations.Nullable;

/** What became of an attempt to send. Unless it was sent, the element still belongs to the caller. */
public sealed interface SendResult {
    /** The channel has taken the element. */
    record Sent() implements SendResult {}

    /** There was no room. There may be later. */
    record Full() implements SendResult {}

    /**
     * The channel takes nothing any more.
     *
     * @param cause what it was closed with; a {@code CancellationException} if it was cancelled
     */
    record Closed(@Nullable Throwable cause) implements SendResult {}
}
