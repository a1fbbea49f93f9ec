package dev.weft.streams;

/**
 * A shared publisher whose block can be run again on request. {@link Publishers#refreshable} makes one.
 *
 * @param <T> the values
 */
public sealed interface RefreshablePublisher<T> extends Publisher<T> permits Sharing.Refreshable {
    /**
     * Cancels the present run and starts another; the latest value stays until that one emits. With no subscribers it
     * does nothing, as the next subscriber starts a run anyway.
     */
    void refresh();
}
