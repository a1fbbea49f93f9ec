package dev.weft.streams;

import static dev.weft.internal.util.Arguments.notNull;

import dev.weft.Cancellable;
import dev.weft.Coroutines;
import dev.weft.Deferred;
import dev.weft.annotation.CheckReturnValue;
import dev.weft.annotation.Waits;
import dev.weft.internal.kernel.job.Failures;
import dev.weft.streams.Outcome.Cancelled;
import dev.weft.streams.Outcome.Rejected;
import dev.weft.streams.Outcome.Resolved;
import dev.weft.streams.internal.CallbackErrors;
import dev.weft.streams.internal.SerialLoop;
import java.util.NoSuchElementException;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Flow;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One outcome of work that is already under way: a value, a rejection or cancellation, whichever comes first. Each
 * subscriber, early or late, gets the value and completion, or the error.
 *
 * <p>Each chaining method returns a new promise. Its callback runs on the thread that brings the outcome, or on the
 * caller's if that is known already, and must not wait. What it throws rejects the new promise. A chain may be of any
 * length.
 *
 * <p>A rejection that reaches no error callback, subscriber, future or {@link #await} goes to the default
 * uncaught-exception handler when the garbage collector finds that it never can. End a chain with {@link #onError} to
 * learn of it at once.
 *
 * @param <T> the value
 */
public final class Promise<T> implements Publisher<T>, Cancellable {
    private final AtomicReference<@Nullable Outcome<T>> outcome = new AtomicReference<>();
    private final Multicast<Outcome<T>> announcer = new Multicast.Remembering<>(null);
    private final AtomicInteger listeners = new AtomicInteger();

    /** Cancelled when there is an outcome, which lets go of the source. */
    final CancellableManager pending = new CancellableManager();

    private Promise() {}

    /** A promise that has this value. */
    public static <T> Promise<T> resolve(T value) {
        return of(new Resolved<>(notNull(value, "value")));
    }

    /** A promise that has failed. */
    public static <T> Promise<T> reject(Throwable failure) {
        return of(new Rejected<>(notNull(failure, "failure")));
    }

    private static <T> Promise<T> of(Outcome<T> known) {
        var promise = new Promise<T>();
        promise.settle(known);
        return promise;
    }

    /**
     * Subscribes now, for the first value or the error. A source that completes with no value rejects the promise with
     * {@link NoSuchElementException}. Cancelling the promise cancels the subscription.
     */
    public static <T> Promise<T> from(Flow.Publisher<? extends T> source) {
        notNull(source, "source");
        var promise = new Promise<T>();
        if (source instanceof Promise<? extends T> other) {
            promise.adopt(other);
            return promise;
        }
        try {
            source.subscribe(promise.new FirstValue());
        } catch (Throwable thrown) {
            promise.fail(thrown);
        }
        return promise;
    }

    /** Ends as the deferred does, and starts it if it is lazy. Cancelling either cancels the other. Null rejects. */
    public static <T> Promise<T> from(Deferred<? extends T> deferred) {
        Promise<T> promise = from(notNull(deferred, "deferred").asCompletableFuture());
        deferred.start();
        return promise;
    }

    /** Ends as the stage does. Cancelling either cancels the other, if the stage allows that. Null rejects. */
    public static <T> Promise<T> from(CompletionStage<? extends T> stage) {
        notNull(stage, "stage");
        var promise = new Promise<T>();
        // A stage swallows what its callbacks throw.
        var _ = stage.whenComplete((value, failure) -> Failures.guarded(() -> promise.endAs(value, failure)));
        promise.whenCancelled(() -> cancelIfAllowed(stage));
        return promise;
    }

    private static void cancelIfAllowed(CompletionStage<?> stage) {
        try {
            (stage instanceof Future<?> future ? future : stage.toCompletableFuture()).cancel(true);
        } catch (UnsupportedOperationException readOnly) {
            // It goes on, and the promise reports its failure.
        }
    }

    private void endAs(@Nullable T value, @Nullable Throwable thrown) {
        Throwable failure =
                thrown instanceof CompletionException && thrown.getCause() != null ? thrown.getCause() : thrown;
        if (failure instanceof CancellationException) {
            cancel();
        } else if (failure != null) {
            fail(failure);
        } else if (value == null) {
            fail(new NullPointerException("The result is null, which a promise cannot hold. Use an Optional"));
        } else {
            settle(new Resolved<>(value));
        }
    }

    /** Shows the value to the action, and passes the outcome on. */
    public Promise<T> onSuccess(Consumer<? super T> action) {
        notNull(action, "action");
        return step(result -> {
            if (result instanceof Resolved<T>(T value)) {
                action.accept(value);
            }
            return this;
        });
    }

    /** Shows the rejection to the action, and passes the outcome on. The rejection then counts as handled. */
    public Promise<T> onError(Consumer<? super Throwable> action) {
        notNull(action, "action");
        return step(result -> {
            if (result instanceof Rejected<T> rejected) {
                action.accept(rejected.take());
            }
            return this;
        });
    }

    /** Runs the action once after any outcome, cancellation included, and passes the outcome on. */
    public Promise<T> onFinally(Runnable action) {
        notNull(action, "action");
        var ran = new AtomicBoolean();
        Runnable once = () -> {
            if (!ran.getAndSet(true)) {
                action.run();
            }
        };
        Promise<T> next = step(_ -> {
            once.run();
            return this;
        });
        next.whenCancelled(() -> Failures.guarded(once));
        return next;
    }

    /** Goes on with the promise that the function makes of the value. A rejection is passed on. */
    public <R> Promise<R> onSuccessReturn(Function<? super T, ? extends Promise<? extends R>> next) {
        notNull(next, "next");
        return step(result ->
                result instanceof Rejected<T> rejected ? Promise.<R>of(rejected.retyped()) : next.apply(result.get()));
    }

    /** Replaces a rejection with the function's value. Unlike other publishers, the result then completes. */
    @Override
    public Promise<T> onErrorReturn(Function<? super Throwable, ? extends T> fallback) {
        notNull(fallback, "fallback");
        return then(_ -> this, failure -> Promise.<T>resolve(fallback.apply(failure)));
    }

    /** Goes on with the promise from one of the functions. {@code onError} does not see what {@code onSuccess} throws. */
    public <R> Promise<R> then(
            Function<? super T, ? extends Promise<? extends R>> onSuccess,
            Function<? super Throwable, ? extends Promise<? extends R>> onError) {
        notNull(onSuccess, "onSuccess");
        notNull(onError, "onError");
        return step(result -> result instanceof Rejected<T> rejected
                ? onError.apply(rejected.take())
                : onSuccess.apply(result.get()));
    }

    /**
     * Cancels this promise, unless it has an outcome. The steps after it are cancelled too, and call only
     * {@link #onFinally} actions; subscribers get a {@link CancellationException}. The promise that this one waits for is
     * cancelled if nothing else waits for it.
     */
    @Override
    public void cancel() {
        settle(new Cancelled<>());
    }

    /**
     * Waits for the value, or throws the rejection. If the caller is cancelled, the wait ends and the promise goes on.
     *
     * @throws CompletionException around a rejection that is a checked exception
     * @throws CancellationException if the promise was cancelled and the caller was not
     */
    @Waits
    public T await() {
        var link = new CancellableManager();
        try {
            return Coroutines.<Outcome<T>, RuntimeException>suspendCancellable(continuation -> {
                        Outcome<T> known = outcome.get();
                        if (known != null) {
                            continuation.resume(known);
                        } else {
                            listen(link, continuation::resume);
                        }
                    })
                    .get();
        } finally {
            link.cancel();
        }
    }

    /** A deferred that ends as this promise does. Cancelling it cancels the promise. */
    @CheckReturnValue
    public Deferred<T> asDeferred() {
        return Deferred.from(asCompletableFuture());
    }

    /** A future that ends as this promise does. Cancelling or completing the future cancels the promise. */
    public CompletableFuture<T> asCompletableFuture() {
        var future = new CompletableFuture<T>();
        var _ = future.whenComplete((_, _) -> Failures.guarded(this::cancel));
        listen(new CancellableManager(), result -> {
            switch (result) {
                case Resolved<T>(T value) -> future.complete(value);
                case Cancelled<T> _ -> future.cancel(false);
                case Rejected<T> rejected -> {
                    if (future.completeExceptionally(rejected.peek())) {
                        rejected.take();
                    }
                }
            }
        });
        return future;
    }

    @Override
    public void subscribe(Flow.Subscriber<? super T> subscriber) {
        var link = new CancellableManager();
        var output = new BufferedSubscription<T>(new SerialLoop(), subscriber) {
            @Override
            void onEnd() {
                link.cancel();
            }
        };
        if (output.open()) {
            listen(link, result -> output.loop.execute(() -> deliver(result, output)));
        }
    }

    private void deliver(Outcome<T> result, BufferedSubscription<T> output) {
        if (output.hasEnded()) {
            return;
        }
        switch (result) {
            case Resolved<T>(T value) -> {
                output.push(value);
                output.finish(null);
            }
            case Rejected<T> rejected -> {
                UndeliveredErrors.send(rejected.peek(), 1);
                output.finish(rejected.take());
            }
            case Cancelled<T> cancelled -> output.finish(cancelled.exception());
        }
    }

    /** A promise that ends as the callback's does. The callback gets any outcome but cancellation. */
    private <R> Promise<R> step(Function<Outcome<T>, Promise<? extends R>> callback) {
        var next = new Promise<R>();
        next.follow(this, result -> {
            if (result instanceof Cancelled) {
                next.cancel();
            } else {
                next.proceed(result, () -> callback.apply(result));
            }
        });
        return next;
    }

    private void proceed(Outcome<?> before, Supplier<Promise<? extends T>> callback) {
        Promise<? extends T> source;
        try {
            source = notNull(callback.get(), "the callback's promise");
        } catch (Throwable thrown) {
            fail(before instanceof Rejected<?> rejected ? CallbackErrors.add(thrown, rejected.take()) : thrown);
            return;
        }
        adopt(source);
    }

    @SuppressWarnings("unchecked") // an outcome is only read
    private void adopt(Promise<? extends T> source) {
        Outcome<? extends T> known = source.outcome.get();
        if (known != null) {
            settle((Outcome<T>) known);
        } else if (source.equals(this)) {
            fail(new IllegalStateException("A promise cannot wait for itself. Return another from the callback"));
        } else {
            follow(source, result -> settle((Outcome<T>) result));
        }
    }

    /** Listens to the source for as long as this promise has no outcome. */
    private <S> void follow(Promise<S> source, Consumer<Outcome<S>> listener) {
        var link = new CancellableManager();
        source.listen(link, result -> {
            if (outcome.get() == null) {
                listener.accept(result);
            }
        });
        pending.onCancel(() -> {
            link.cancel();
            if (source.listeners.get() == 0) {
                source.cancel();
            }
        });
    }

    private void listen(CancellableManager link, Consumer<Outcome<T>> listener) {
        listeners.incrementAndGet();
        link.onCancel(listeners::decrementAndGet);
        Trampoline.run(() -> announcer.subscribe(link, listener));
    }

    private void whenCancelled(Runnable action) {
        pending.onCancel(() -> {
            if (outcome.get() instanceof Cancelled) {
                action.run();
            }
        });
    }

    /** Rejects the promise, or reports a failure that comes too late for that. */
    @SuppressWarnings("ReferenceEquality")
    private void fail(Throwable failure) {
        var rejected = new Rejected<T>(failure);
        if (!settle(rejected)) {
            rejected.take();
            if (!(outcome.get() instanceof Rejected<T> first && first.peek() == failure)) {
                Failures.report(null, failure);
            }
        }
    }

    private boolean settle(Outcome<T> result) {
        boolean first = outcome.compareAndSet(null, result);
        if (first) {
            Trampoline.run(() -> {
                Failures.guarded(pending::cancel);
                CallbackErrors.runBoth(() -> announcer.setValue(result), announcer::complete);
            });
        }
        return first;
    }

    private final class FirstValue implements Flow.Subscriber<T> {
        @Override
        public void onSubscribe(Flow.Subscription subscription) {
            pending.onCancel(subscription::cancel);
            subscription.request(1);
        }

        @Override
        public void onNext(T value) {
            endAs(value, null);
        }

        @Override
        public void onError(Throwable failure) {
            fail(failure);
        }

        @Override
        public void onComplete() {
            if (outcome.get() == null) {
                fail(new NoSuchElementException("The source completed with no value for the promise"));
            }
        }
    }
}
