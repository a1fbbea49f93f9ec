package dev.weft.reactive;

import dev.weft.flow.DiscardHook;
import java.util.concurrent.Flow;
import org.reactivestreams.Subscriber;
import org.reactivestreams.Subscription;

/**
 * A Reactive Streams subscriber as one of the JDK's. It passes discarded values on too, and tells of a cancellation.
 *
 * @param <T> the values
 */
record ForwardingSubscriber<T>(Subscriber<? super T> target, Runnable onCancel)
        implements Flow.Subscriber<T>, DiscardHook {
    @Override
    public void discard(Object value) {
        if (target instanceof DiscardHook hook) {
            hook.discard(value);
        }
    }

    @Override
    public void onSubscribe(Flow.Subscription source) {
        target.onSubscribe(new Subscription() {
            @Override
            public void request(long count) {
                source.request(count);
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
