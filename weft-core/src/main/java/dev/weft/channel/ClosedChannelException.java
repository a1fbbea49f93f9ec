package dev.weft.channel;

/** Thrown by a send to a channel that was closed with no cause, and by a receive once that channel is drained. */
public final class ClosedChannelException extends IllegalStateException {
    private static final long serialVersionUID = 1L;

    ClosedChannelException(String message) {
        super(message);
    }
}
