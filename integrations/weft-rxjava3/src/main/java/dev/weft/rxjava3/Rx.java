package dev.weft.rxjava3;

import static java.util.Objects.requireNonNull;

import dev.weft.Action;
import dev.weft.CoroutineContext;
import dev.weft.Coroutines;
import dev.weft.Deferred;
import dev.weft.Dispatcher;
import dev.weft.Dispatchers;
import dev.weft.Job;
import dev.weft.ThrowingConsumer;
import dev.weft.annotation.CheckReturnValue;
import dev.weft.annotation.Waits;
import dev.weft.channel.SendChannel;
import dev.weft.flow.Flow;
import dev.weft.reactive.Reactive;
import io.reactivex.rxjava3.core.Completable;
import io.reactivex.rxjava3.core.Flowable;
import io.reactivex.rxjava3.core.Maybe;
import io.reactivex.rxjava3.core.Observable;
import io.reactivex.rxjava3.core.Scheduler;
import io.reactivex.rxjava3.core.Single;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletionException;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * Coroutines and flows as RxJava 3 sources, and back.
 *
 * <p>The builders are cold. Each subscription starts a coroutine in the global scope, on {@link Dispatchers#DEFAULT}
 * unless the context says otherwise, and disposing of it cancels the coroutine. The observer gets a failure as it was
 * thrown, checked or not, and any other cancellation as a {@code CancellationException}. A failure after disposal goes
 * to the context's {@link dev.weft.CoroutineExceptionHandler}. A null value, which RxJava forbids, is a failure.
 *
 * <p>The waits subscribe on the caller's thread, and dispose of the subscription when the caller is cancelled. They
 * throw the source's failure, wrapped in {@code CompletionException} if it is checked.
 *
 * <p>A {@link Flowable} is a Reactive Streams publisher, so {@link Reactive} has more for it: waits with a default, and
 * channels.
 */
public final class Rx {
    private Rx() {}

    /** Completes when the body and its children have. */
    public static Completable completable(Action<?> body) {
        return completable(CoroutineContext.empty(), body);
    }

    /** As {@link #completable(Action)}, with the coroutine in this context. */
    public static Completable completable(CoroutineContext context, Action<?> body) {
        requireNonNull(body, "body must not be null");
        Callable<Boolean> work = () -> {
            body.run();
            return true;
        };
        return single(context, work).ignoreElement();
    }

    /** Gives the body's result, once its children have completed. */
    public static <T> Single<T> single(Callable<? extends T> body) {
        return single(CoroutineContext.empty(), body);
    }

    /** As {@link #single(Callable)}, with the coroutine in this context. */
    public static <T> Single<T> single(CoroutineContext context, Callable<? extends T> body) {
        requireNonNull(body, "body must not be null");
        return Rx.<T>maybe(context, () -> required(body.call())).toSingle();
    }

    /** Gives the body's result once its children have completed, or is empty if that is null. */
    public static <T> Maybe<T> maybe(Callable<? extends @Nullable T> body) {
        return maybe(CoroutineContext.empty(), body);
    }

    /** As {@link #maybe(Callable)}, with the coroutine in this context. */
    public static <T> Maybe<T> maybe(CoroutineContext context, Callable<? extends @Nullable T> body) {
        requireNonNull(body, "body must not be null");
        Flow<T> result = Flow.<T>flow(out -> {
            Optional<T> value = Coroutines.coroutineScope(() -> Optional.<T>ofNullable(body.call()));
            if (value.isPresent()) {
                out.emit(value.get());
            }
        });
        return asFlowable(result, context).singleElement();
    }

    /** Gives what the body and its children send. {@code send} waits for a busy observer, and {@code trySend} queues. */
    public static <T> Observable<T> observable(ThrowingConsumer<SendChannel<T>, ?> body) {
        return observable(CoroutineContext.empty(), body);
    }

    /** As {@link #observable(ThrowingConsumer)}, with the coroutine in this context. */
    public static <T> Observable<T> observable(CoroutineContext context, ThrowingConsumer<SendChannel<T>, ?> body) {
        return Rx.<T>flowable(context, body).toObservable();
    }

    /** Gives what the body and its children send. {@code send} waits for demand. */
    public static <T> Flowable<T> flowable(ThrowingConsumer<SendChannel<T>, ?> body) {
        return flowable(CoroutineContext.empty(), body);
    }

    /** As {@link #flowable(ThrowingConsumer)}, with the coroutine in this context. */
    public static <T> Flowable<T> flowable(CoroutineContext context, ThrowingConsumer<SendChannel<T>, ?> body) {
        return Flowable.fromPublisher(Reactive.<T>publish(context, body));
    }

    /** Waits until the source completes. */
    @Waits
    public static void await(Completable source) {
        await(requireNonNull(source, "source must not be null").toSingleDefault(true));
    }

    /** Waits for the value. */
    @Waits
    public static <T> T await(Single<? extends T> source) {
        return awaitSingle(requireNonNull(source, "source must not be null").toFlowable());
    }

    /** Waits for the value, and returns null if the source is empty. */
    @Waits
    public static <T> @Nullable T await(Maybe<? extends T> source) {
        return Reactive.awaitFirstOrNull(
                requireNonNull(source, "source must not be null").toFlowable());
    }

    /**
     * Waits for the first value, and ends the subscription.
     *
     * @throws java.util.NoSuchElementException if there is none
     */
    @Waits
    public static <T> T awaitFirst(Flowable<? extends T> source) {
        return Reactive.awaitFirst(requireNonNull(source, "source must not be null"));
    }

    /** As {@link #awaitFirst(Flowable)}. */
    @Waits
    public static <T> T awaitFirst(Observable<? extends T> source) {
        return Reactive.awaitFirst(new BufferedObservable<>(
                requireNonNull(source, "source must not be null").take(1)));
    }

    /**
     * Waits for the end, and returns the last value.
     *
     * @throws java.util.NoSuchElementException if there is none
     */
    @Waits
    public static <T> T awaitLast(Flowable<? extends T> source) {
        return Reactive.awaitLast(requireNonNull(source, "source must not be null"));
    }

    /** As {@link #awaitLast(Flowable)}. */
    @Waits
    public static <T> T awaitLast(Observable<? extends T> source) {
        return Reactive.awaitLast(new BufferedObservable<>(
                requireNonNull(source, "source must not be null").takeLast(1)));
    }

    /**
     * Waits for the end, and returns the only value.
     *
     * @throws java.util.NoSuchElementException if there is none
     * @throws IllegalArgumentException at a second one
     */
    @Waits
    public static <T> T awaitSingle(Flowable<? extends T> source) {
        return Reactive.awaitSingle(requireNonNull(source, "source must not be null"));
    }

    /** As {@link #awaitSingle(Flowable)}. */
    @Waits
    public static <T> T awaitSingle(Observable<? extends T> source) {
        return Reactive.awaitSingle(new BufferedObservable<>(
                requireNonNull(source, "source must not be null").take(2)));
    }

    /** A flow that subscribes for each collection, and requests values as the collector makes room for them. */
    @CheckReturnValue
    public static <T> Flow<T> asFlow(Flowable<? extends T> source) {
        return Reactive.asFlow(requireNonNull(source, "source must not be null"));
    }

    /**
     * A flow that subscribes for each collection. An observable cannot be held back and its thread is never blocked, so
     * values that the collector is not ready for are kept without limit, and a source that emits from within {@code
     * subscribe} runs to its end first. For a fast or endless one, use {@code take}, or {@code toFlowable} with a strategy.
     */
    @CheckReturnValue
    public static <T> Flow<T> asFlow(Observable<? extends T> source) {
        return Reactive.asFlow(new BufferedObservable<>(requireNonNull(source, "source must not be null")));
    }

    /** Collects the flow for each subscriber, at the pace of its demand. */
    public static <T> Flowable<T> asFlowable(Flow<? extends T> flow) {
        return asFlowable(flow, CoroutineContext.empty());
    }

    /** As {@link #asFlowable(Flow)}, collecting in this context. */
    public static <T> Flowable<T> asFlowable(Flow<? extends T> flow, CoroutineContext context) {
        return Flowable.fromPublisher(Reactive.asPublisher(flow, context));
    }

    /** Collects the flow for each observer. */
    public static <T> Observable<T> asObservable(Flow<? extends T> flow) {
        return Rx.<T>asFlowable(flow).toObservable();
    }

    /** As {@link #asObservable(Flow)}, collecting in this context. */
    public static <T> Observable<T> asObservable(Flow<? extends T> flow, CoroutineContext context) {
        return Rx.<T>asFlowable(flow, context).toObservable();
    }

    /**
     * Ends as the job does: with its failure, or with a {@code CancellationException} if it is cancelled. Subscribing
     * starts a lazy job. Disposing leaves the job running, since others may need it; {@code doOnDispose(job::cancel)} ties
     * the two together.
     */
    public static Completable asCompletable(Job job) {
        requireNonNull(job, "job must not be null");
        return completable(() -> {
            job.join();
            var ending = new AtomicReference<@Nullable Throwable>();
            job.invokeOnCompletion(ending::set);
            switch (ending.get()) {
                case null -> {}
                case Error error -> throw error;
                case Exception exception -> throw exception;
                case Throwable other -> throw new CompletionException(other);
            }
        });
    }

    /** As {@link #asCompletable}, with the result. A null one is a failure. */
    public static <T> Single<T> asSingle(Deferred<? extends T> deferred) {
        return Rx.<T>single(requireNonNull(deferred, "deferred must not be null")::await);
    }

    /** As {@link #asCompletable}, with the result. It is empty if that is null. */
    public static <T> Maybe<T> asMaybe(Deferred<? extends @Nullable T> deferred) {
        return Rx.<T>maybe(requireNonNull(deferred, "deferred must not be null")::await);
    }

    /**
     * A scheduler whose tasks run in coroutines on the dispatcher. A worker runs one task at a time, in the order they fall
     * due, even if a task waits. Disposing lets a running task finish, and what a task throws goes to {@code
     * RxJavaPlugins.onError}. A periodic task skips the runs that it is too late for. Delays, periods and {@code now} follow the virtual clock of a test
     * that makes or uses the scheduler.
     */
    public static Scheduler asScheduler(Dispatcher dispatcher) {
        return new DispatcherScheduler(requireNonNull(dispatcher, "dispatcher must not be null"));
    }

    /**
     * A dispatcher whose turns are tasks of the scheduler. As with {@link Dispatchers#from}, each turn <em>holds one of the
     * scheduler's threads</em> until the coroutine reaches a Weft wait or ends, so a blocking JDK call blocks that thread too.
     * The code itself runs on the coroutine's own thread, and its delays keep Weft's clock. Given a result of {@link
     * #asScheduler}, this returns the original dispatcher.
     */
    public static Dispatcher asDispatcher(Scheduler scheduler) {
        return requireNonNull(scheduler, "scheduler must not be null") instanceof DispatcherScheduler ours
                ? ours.dispatcher()
                : Dispatchers.from(new SchedulerExecutor(scheduler));
    }

    private static <T> T required(@Nullable T result) {
        if (result == null) {
            throw new NullPointerException("The result was null, which a Single cannot give. Use maybe or asMaybe");
        }
        return result;
    }
}
