package dev.weft.streams;

import static dev.weft.internal.util.Arguments.notNull;

/**
 * Throw this from a processor's lambda to fail the stream: the upstream is cancelled, and the subscriber gets this
 * exception as its error. Any other exception from a lambda is a bug, and is thrown at whoever emitted the value.
 */
public class StreamsProcessorException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    /** Makes one that carries the real failure. */
    public StreamsProcessorException(Throwable cause) {
        super(notNull(cause, "cause"));
    }

    /** Makes one that is the failure itself. */
    public StreamsProcessorException(String message) {
        super(message);
    }

    /** Makes one with both a message and a cause. */
    public StreamsProcessorException(String message, Throwable cause) {
        super(message, cause);
    }
}
