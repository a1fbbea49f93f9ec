package dev.weft.reactive;

import static java.util.Objects.requireNonNull;

import dev.weft.flow.DiscardHook;
import dev.weft.flow.Flow;
import java.util.List;
import java.util.ServiceLoader;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import org.reactivestreams.Subscriber;
import org.reactivestreams.Subscription;

/**
 * A Reactive Streams publisher that coroutines read from. It serves a flow, or a single wait.
 *
 * @param <T> the values
 */
final class PublisherSource<T> {
    private static final List<PublisherAdapter> ADAPTERS =
            ServiceLoader.load(PublisherAdapter.class, PublisherAdapter.class.getClassLoader()).stream()
                    .map(ServiceLoader.Provider::get)
                    .toList();

    private final Publisher<? extends T> publisher;

    /** A wait asks for no more values than it takes, so that the publisher produces nothing in vain. */
    private final long limit;

    /** That of the wait's subscription. */
    private volatile @Nullable DiscardHook hook;

    PublisherSource(Publisher<? extends T> publisher, long limit) {
        Publisher<? extends T> adapted = requireNonNull(publisher, "publisher must not be null");
        for (PublisherAdapter adapter : ADAPTERS) {
            adapted = adapter.adapt(adapted);
        }
        this.publisher = adapted;
        this.limit = limit;
    }

    /** A flow for any number of collectors. */
    Flow<T> asFlow() {
        return Flow.<T>fromPublisher(subscriber -> publisher.subscribe(new Forwarder(subscriber, false)));
    }

    /** Gives back a value that was collected, and then not used. */
    private void discard(@Nullable T value) {
        DiscardHook known = hook;
        if (known != null && value != null) {
            known.discard(value);
        }
    }

    /** The last value within the limit. */
    @Nullable
    T awaitLast() {
        return await(false);
    }

    @Nullable
    T awaitSingle() {
        return await(true);
    }

    private @Nullable T await(boolean single) {
        var latest = new AtomicReference<@Nullable T>();
        Flow<T> all = Flow.<T>fromPublisher(subscriber -> publisher.subscribe(new Forwarder(subscriber, true)));
        Flow<T> values = limit == Long.MAX_VALUE ? all : all.take(limit);
        try {
            values.collect(value -> {
                T earlier = latest.getAndSet(value);
                discard(earlier);
                if (single && earlier != null) {
                    throw new IllegalArgumentException(
                            "The publisher sent more than one value. Use awaitFirst or awaitLast to pick one");
                }
            });
        } catch (RuntimeException | Error noResult) {
            discard(latest.get());
            throw noResult;
        }
        return latest.get();
    }

    private final class Forwarder implements Subscriber<T> {
        private final java.util.concurrent.Flow.Subscriber<? super T> target;
        private final boolean keepsHook;

        Forwarder(java.util.concurrent.Flow.Subscriber<? super T> target, boolean keepsHook) {
            this.target = target;
            this.keepsHook = keepsHook;
        }

        @Override
        public void onSubscribe(Subscription source) {
            var link = new Link(requireNonNull(source, "subscription must not be null"), limit);
            if (keepsHook && hook == null) {
                hook = link;
            }
            target.onSubscribe(link);
        }

        @Override
        public void onNext(T value) {
            target.onNext(value);
        }

        @Override
        public void onError(Throwable thrown) {
            target.onError(thrown);
        }

        @Override
        public void onComplete() {
            target.onComplete();
        }
    }

    private record Link(Subscription source, long limit)
            implements java.util.concurrent.Flow.Subscription, DiscardHook {
        @Override
        public void request(long count) {
            source.request(Math.min(count, limit));
        }

        @Override
        public void cancel() {
            source.cancel();
        }

        @Override
        public void discard(Object value) {
            if (source instanceof DiscardHook own) {
                own.discard(value);
            }
        }
    }
}
