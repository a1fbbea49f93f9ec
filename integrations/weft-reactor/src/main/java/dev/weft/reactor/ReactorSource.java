package dev.weft.reactor;

import static java.util.Objects.requireNonNull;

import dev.weft.Coroutines;
import dev.weft.flow.DiscardHook;
import java.util.function.Consumer;
import org.reactivestreams.Publisher;
import org.reactivestreams.Subscriber;
import org.reactivestreams.Subscription;
import reactor.core.CoreSubscriber;
import reactor.core.Scannable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Operators;
import reactor.util.context.Context;

/**
 * A publisher that sees the {@link ReactorContext} of the coroutine that subscribes, and takes unused values back.
 *
 * @param onSubscribed gets the discard hook of each subscription
 * @param <T> the values
 */
record ReactorSource<T>(Publisher<? extends T> publisher, Consumer<DiscardHook> onSubscribed) implements Publisher<T> {
    ReactorSource {
        requireNonNull(publisher, "publisher must not be null");
    }

    @Override
    public void subscribe(Subscriber<? super T> subscriber) {
        Context entries = Context.of(ReactorContext.entriesOf(Coroutines.currentContext()));
        Flux<T> flux = Flux.from(publisher);
        // Only an operator makes Reactor's automatic propagation restore the thread-locals.
        (entries.isEmpty() ? flux : flux.contextWrite(entries))
                .subscribe(new Forwarder<T>(subscriber, entries, onSubscribed));
    }

    /** Any other kind of subscriber would be wrapped, which hides the operator that is its subscription. */
    private record Forwarder<T>(Subscriber<? super T> target, Context entries, Consumer<DiscardHook> onSubscribed)
            implements CoreSubscriber<T> {
        /** The context of the publisher's last operator has our entries and, if it is {@code doOnDiscard}, its hook. */
        @Override
        public void onSubscribe(Subscription source) {
            Object last = entries.isEmpty() ? source : Scannable.from(source).scanUnsafe(Scannable.Attr.PARENT);
            var link =
                    new Link(source, last instanceof CoreSubscriber<?> operator ? operator.currentContext() : entries);
            onSubscribed.accept(link);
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

    private record Link(Subscription source, Context context) implements Subscription, DiscardHook {
        @Override
        public void request(long count) {
            source.request(count);
        }

        @Override
        public void cancel() {
            source.cancel();
        }

        @Override
        public void discard(Object value) {
            Operators.onDiscard(value, context);
        }
    }
}
