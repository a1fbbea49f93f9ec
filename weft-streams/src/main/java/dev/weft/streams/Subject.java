package dev.weft.streams;

/**
 * A publisher that you emit to, from any thread. Subscribers get each value in the order in which they subscribed.
 *
 * <p>A call from a callback, or while another thread is emitting, is queued and returns at once; whoever is emitting
 * delivers it next. The same goes for what a new subscriber has replayed. If a subscriber throws, it is dropped, and
 * the exception is thrown from the call that was delivering, after the others have had the value.
 *
 * @param <T> the values
 */
public sealed interface Subject<T> extends Publisher<T> permits BehaviorSubject, Multicast {
    /**
     * Emits the value.
     *
     * @throws IllegalStateException after {@link #complete} or {@link #fail}; then nothing changes
     */
    void setValue(T value);

    /** Completes every subscriber, present and future. Returns false if the subject had ended already. */
    boolean complete();

    /** Fails every subscriber, present and future. Returns false, and leaves the failure with the caller, if it had ended. */
    boolean fail(Throwable failure);

    /** Whether anyone is subscribed at this moment. */
    boolean hasSubscribers();
}
