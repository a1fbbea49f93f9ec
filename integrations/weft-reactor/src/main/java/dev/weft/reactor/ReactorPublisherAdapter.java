package dev.weft.reactor;

import dev.weft.reactive.PublisherAdapter;
import org.reactivestreams.Publisher;
import reactor.core.CorePublisher;

/** Makes {@link dev.weft.reactive.Reactive} treat Reactor's publishers as {@link Reactor} does. It is found as a service. */
public final class ReactorPublisherAdapter implements PublisherAdapter {
    /** For the service loader. */
    public ReactorPublisherAdapter() {}

    @Override
    public <T> Publisher<T> adapt(Publisher<T> publisher) {
        return publisher instanceof CorePublisher<T> ? new ReactorSource<T>(publisher, _ -> {}) : publisher;
    }
}
