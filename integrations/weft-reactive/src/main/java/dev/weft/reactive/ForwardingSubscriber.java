package dev.weft.reactive;

import static java.util.Objects.requireNonNull;

import org.reactivestreams.Subscriber;
import org.reactivestreams.Subscription;

/**
 * Passes every signal on, but caps each request and tells of a cancellation.
 *
 * @param <T> the values
 */
record ForwardingSubscriber<T>(Subscriber<? super T> target, long largestRequest, Runnable onCancel)
        implements Subscriber<T> {
    @Override
    public void onSubscribe(Subscription source) {
        requireNonNull(source, "subscription must not be null");
        target.onSubscribe(new Subscription() {
            @Override
            public void request(long count) {
                source.request(Math.min(count, largestRequest));
            }

            @Override
            public void cancel() {
                source.cancel();
                onCancel.run();
            }
        });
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
