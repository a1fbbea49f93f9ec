package dev.weft.reactive;

import static dev.weft.internal.Arguments.notNull;

import org.reactivestreams.Subscriber;
import org.reactivestreams.Subscription;

/**
 * Passes every signal on, but caps each request and tells of a cancellation.
 *
 * @param <T> the values
 */
record Relay<T>(Subscriber<? super T> target, long largestRequest, Runnable onCancel) implements Subscriber<T> {
    @Override
    public void onSubscribe(Subscription source) {
        notNull(source, "subscription");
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
