package dev.weft.streams;

import static dev.weft.internal.util.Arguments.notNull;

import dev.weft.Cancellable;
import dev.weft.streams.internal.CallbackErrors;
import java.util.Objects;
import java.util.concurrent.Flow.Subscriber;
import java.util.concurrent.Flow.Subscription;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The end of a chain: takes everything, calls the user's callbacks, and leaves its manager when it is over.
 *
 * @param <T> the values
 */
final class CallbackSubscriber<T> extends CancellableManager.Child
        implements Subscriber<T>, Consumer<T>, Cancellable, Abortable {
    private final CancellableManager manager;
    private final Consumer<? super T> onNext;
    private final Consumer<? super Throwable> onError;
    private final Runnable onCompleted;

    // Each side writes its own and then reads the other's, so one of them cancels the subscription.
    private volatile @Nullable Subscription subscription;
    private volatile boolean over;

    /** Made only if the user adds this subscription to a manager by hand. It pairs with {@link #over} likewise. */
    private volatile @Nullable CancellableManager lifetime;

    private CallbackSubscriber(
            CancellableManager manager,
            Consumer<? super T> onNext,
            Consumer<? super Throwable> onError,
            Runnable onCompleted) {
        this.manager = notNull(manager, "manager");
        this.onNext = notNull(onNext, "onNext");
        this.onError = notNull(onError, "onError");
        this.onCompleted = notNull(onCompleted, "onCompleted");
    }

    static <T> Cancellable subscribe(
            Publisher<T> publisher,
            CancellableManager manager,
            Consumer<? super T> onNext,
            Consumer<? super Throwable> onError,
            Runnable onCompleted) {
        var subscriber = new CallbackSubscriber<T>(manager, onNext, onError, onCompleted);
        if (manager.link(subscriber)) {
            try {
                publisher.subscribe(subscriber);
            } catch (Throwable bug) {
                CallbackErrors.runAfter(bug, subscriber::cancel); // the caller gets no handle on it
                throw bug;
            }
        } else {
            subscriber.cancelChild();
        }
        return subscriber;
    }

    /** A manager that is cancelled when this subscription ends. */
    CancellableManager lifetime() {
        CancellableManager made;
        synchronized (this) {
            made = Objects.requireNonNullElseGet(lifetime, CancellableManager::new);
            lifetime = made;
        }
        if (over) {
            made.cancel();
        }
        return made;
    }

    private void markOver() {
        over = true;
        CancellableManager watched = lifetime;
        if (watched != null) {
            watched.cancel();
        }
    }

    @Override
    public void onSubscribe(Subscription offered) {
        if (subscription != null) {
            offered.cancel();
            return;
        }
        subscription = offered;
        if (over) {
            offered.cancel();
        } else {
            offered.request(BufferedSubscription.UNBOUNDED);
        }
    }

    @Override
    public void onNext(T value) {
        accept(value);
    }

    /** It wants every value and knows when it is over, so a subject calls this without going through a subscription. */
    @Override
    public void accept(T value) {
        if (isLive()) {
            try {
                onNext.accept(value);
            } catch (Throwable bug) {
                CallbackErrors.runAfter(bug, this::cancel);
                throw bug;
            }
        }
    }

    @Override
    public void onError(Throwable failure) {
        if (end()) {
            onError.accept(failure);
        } else {
            UndeliveredErrors.drop(failure);
        }
    }

    @Override
    public void onComplete() {
        if (end()) {
            onCompleted.run();
        }
    }

    /** A manager's cancellation counts from its start, even while it is still busy with earlier children. */
    private boolean isLive() {
        return !over && !manager.isCancelled();
    }

    private boolean end() {
        boolean live = isLive();
        markOver();
        manager.unlink(this);
        return live;
    }

    @Override
    public void abort(Throwable bug) {
        cancel();
    }

    @Override
    public void cancel() {
        manager.unlink(this);
        cancelChild();
    }

    @Override
    void cancelChild() {
        markOver();
        Subscription upstream = subscription;
        if (upstream != null) {
            upstream.cancel();
        }
    }
}
