package dev.weft.rxjava3;

import io.reactivex.rxjava3.core.BackpressureStrategy;
import io.reactivex.rxjava3.core.Flowable;
import io.reactivex.rxjava3.core.Observable;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import org.reactivestreams.Subscriber;

/**
 * An observable behind a buffer without limit, for Weft's own subscribers. Unlike with {@link
 * BackpressureStrategy#BUFFER}, a failure does not overtake the values before it.
 *
 * <p>RxJava's buffer forgets that failure when it is cancelled. So the subscriber gets it then, and reports it.
 *
 * @param <T> the values
 */
record BufferedObservable<T>(Observable<T> source) implements Publisher<T> {
    @Override
    public void subscribe(Subscriber<? super T> subscriber) {
        var held = new AtomicReference<@Nullable Throwable>();
        var cancelled = new AtomicBoolean();
        Runnable passOn = () -> {
            if (held.getAndSet(null) instanceof Throwable failure) {
                subscriber.onError(failure);
            }
        };
        source.toFlowable(BackpressureStrategy.MISSING)
                .doOnError(failure -> {
                    held.set(failure);
                    if (cancelled.get()) {
                        passOn.run();
                    }
                })
                .onBackpressureBuffer(true)
                .onErrorResumeNext(failure -> held.getAndSet(null) != null ? Flowable.error(failure) : Flowable.never())
                .doOnCancel(() -> {
                    cancelled.set(true);
                    passOn.run();
                })
                .subscribe(subscriber);
    }
}
