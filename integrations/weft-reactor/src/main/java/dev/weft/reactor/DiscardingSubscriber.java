package dev.weft.reactor;

import dev.weft.flow.DiscardHook;
import org.reactivestreams.Subscriber;
import org.reactivestreams.Subscription;

/**
 * A subscriber, and where the values go that do not reach it.
 *
 * @param <T> the values
 */
record DiscardingSubscriber<T>(Subscriber<? super T> target, DiscardHook hook) implements Subscriber<T>, DiscardHook {
    @Override
    public void discard(Object value) {
        hook.discard(value);
    }

    @Override
    public void onSubscribe(Subscription subscription) {
        target.onSubscribe(subscription);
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
