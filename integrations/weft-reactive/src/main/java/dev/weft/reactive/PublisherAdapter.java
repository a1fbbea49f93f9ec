package dev.weft.reactive;

import org.reactivestreams.Publisher;

/**
 * A service through which a bridge adds its library's own protocols, such as Reactor's context, whenever {@link Reactive}
 * subscribes to a publisher. Applications have no need of it.
 */
public interface PublisherAdapter {
    /**
     * The publisher to subscribe to in place of this one; itself, if it is another library's. The result is subscribed to
     * from the collecting coroutine, and its subscriptions may be {@link dev.weft.flow.DiscardHook}s.
     */
    <T> Publisher<T> adapt(Publisher<T> publisher);
}
