package dev.weft;

/** Time ran out. This is an ordinary failure, thrown by the {@code withTimeout} that expired and by no other. */
public final class TimedOutException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    /** Makes one with a message that says what took too long. */
    public TimedOutException(String message) {
        super(message);
    }
}
