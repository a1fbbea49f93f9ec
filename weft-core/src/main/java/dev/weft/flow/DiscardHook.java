package dev.weft.flow;

/**
 * Takes the values that were on their way between a flow and a publisher, and will not arrive. This is for bridges to
 * libraries whose values must be released, such as pooled buffers.
 *
 * <p>A <em>subscription</em> that implements it gets what {@link Flow#fromPublisher} has received and does not emit. A
 * <em>subscriber</em> that implements it gets what {@link Flow#asPublisher()} has collected and does not send.
 */
public interface DiscardHook {
    /** Called once for each such value, on any thread, also after the subscription has ended. It must not throw. */
    void discard(Object value);
}
