package dev.weft.streams;

import static dev.weft.internal.util.Arguments.atLeast;
import static dev.weft.internal.util.Arguments.nonNegativeNanos;
import static dev.weft.internal.util.Arguments.notNull;
import static dev.weft.internal.util.Arguments.positiveNanos;

import dev.weft.Cancellable;
import dev.weft.ThrowingQuadFunction;
import dev.weft.ThrowingQuintFunction;
import dev.weft.ThrowingTriFunction;
import dev.weft.TimedOutException;
import dev.weft.annotation.CheckReturnValue;
import dev.weft.annotation.Waits;
import dev.weft.internal.kernel.job.Failures;
import dev.weft.internal.util.Arguments;
import dev.weft.internal.util.Backoff;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.concurrent.Flow;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A push-based stream of values, which are never {@code null}. They reach a subscriber on the emitting thread, one
 * signal at a time and only as requested. Its callbacks and lambdas should be brief, and must not wait.
 *
 * <p>A {@link StreamsProcessorException} from a processor's lambda cancels the upstream and becomes the error. Any other
 * exception from a lambda or a callback is a bug: it ends that subscription, and is thrown at the emitter.
 *
 * <p>The processors that take a duration deliver from a coroutine on {@code DEFAULT}, and follow virtual time if they are
 * subscribed to in a test.
 *
 * <p>A source that is not one of these publishers or subjects, such as a flow or a {@code SubmissionPublisher}, drops
 * whoever throws at it. So if others share it through {@code shared}, {@code cold} or {@code refreshable}, one
 * subscriber's bug goes to the uncaught-exception handler.
 *
 * @param <T> the values
 */
public interface Publisher<T> extends Flow.Publisher<T> {
    /**
     * Subscribes with no limit on demand, until the manager or the result is cancelled. An error goes to the thread's
     * uncaught-exception handler.
     */
    default Cancellable subscribe(CancellableManager manager, Consumer<? super T> onNext) {
        return subscribe(manager, onNext, failure -> Failures.report(null, failure));
    }

    /** As {@link #subscribe(CancellableManager, Consumer)}, with a callback for the error. */
    default Cancellable subscribe(
            CancellableManager manager, Consumer<? super T> onNext, Consumer<? super Throwable> onError) {
        return subscribe(manager, onNext, onError, () -> {});
    }

    /** As {@link #subscribe(CancellableManager, Consumer, Consumer)}, with a callback for the completion. */
    default Cancellable subscribe(
            CancellableManager manager,
            Consumer<? super T> onNext,
            Consumer<? super Throwable> onError,
            Runnable onCompleted) {
        return CallbackSubscriber.subscribe(this, manager, onNext, onError, onCompleted);
    }

    /** Replaces each value with the function's result. */
    default <R> Publisher<R> map(Function<? super T, ? extends R> mapper) {
        return Stages.map(this, notNull(mapper, "mapper"));
    }

    /** Keeps the values that meet the condition. */
    default Publisher<T> filter(Predicate<? super T> condition) {
        return Stages.filter(this, notNull(condition, "condition"));
    }

    /** As {@link #map}, leaving out results that are {@code null}. */
    default <R> Publisher<R> filterNotNull(Function<? super T, ? extends @Nullable R> mapper) {
        notNull(mapper, "mapper");
        return this.<Optional<R>>map(value -> Optional.ofNullable(mapper.apply(value)))
                .filter(Optional::isPresent)
                .map(Optional::orElseThrow);
    }

    /** Leaves out the values that meet the condition. */
    default Publisher<T> reject(Predicate<? super T> condition) {
        return filter(notNull(condition, "condition").negate());
    }

    /** Keeps the values that are instances of the class. */
    default <R> Publisher<R> ofType(Class<R> type) {
        return filter(notNull(type, "type")::isInstance).map(type::cast);
    }

    /** Leaves out this many values at the start. */
    default Publisher<T> skip(long count) {
        return Stages.skip(this, atLeast(0, count, "count"));
    }

    /** Passes on this many values, cancels the upstream and completes. */
    default Publisher<T> take(long count) {
        return atLeast(0, count, "count") == 0 ? Publishers.empty() : Stages.take(this, count);
    }

    /** Completes at the first value that fails the condition, and leaves that value out. */
    default Publisher<T> takeWhile(Predicate<? super T> condition) {
        return Stages.takeWhile(this, notNull(condition, "condition"));
    }

    /**
     * Completes at the signal's first value. A signal that completes with no value changes nothing, and the error of
     * one that fails is passed on. The signal is subscribed to first, so one that has a value at hand lets none through.
     */
    default Publisher<T> takeUntil(Flow.Publisher<?> signal) {
        return Combining.takeUntil(this, notNull(signal, "signal"));
    }

    /** Passes on the first value, cancels the upstream and completes. */
    default Publisher<T> first() {
        return take(1);
    }

    /** Emits the seed, and then every running total. */
    default <R> Publisher<R> scan(R seed, BiFunction<? super R, ? super T, ? extends R> step) {
        notNull(seed, "seed");
        notNull(step, "step");
        return Stages.<T, R>accumulate(this, (total, value) -> step.apply(total.orElse(seed), value))
                .startWith(seed);
    }

    /** As {@link #scan(Object, BiFunction)}, with the first value as the seed. */
    default Publisher<T> runningReduce(BiFunction<? super T, ? super T, ? extends T> step) {
        notNull(step, "step");
        return Stages.<T, T>accumulate(
                this, (total, value) -> total.isPresent() ? step.apply(total.get(), value) : value);
    }

    /** Emits this value before subscribing to the upstream. */
    default Publisher<T> startWith(T value) {
        return Publishers.just(notNull(value, "value")).concat(this);
    }

    /** Leaves out each value that equals the one before it. */
    default Publisher<T> distinctUntilChanged() {
        return Stages.distinctUntilChanged(this);
    }

    /**
     * Follows the publisher of each value until the next value replaces it. It completes when the upstream and the
     * last of those publishers have.
     */
    default <R> Publisher<R> switchMap(Function<? super T, ? extends Flow.Publisher<? extends R>> mapper) {
        return Switching.switchMap(this, notNull(mapper, "mapper"));
    }

    /** Pairs each value with a new manager, which the next value, or the end of the subscription, cancels. */
    default Publisher<WithManager<T>> withCancellableManager() {
        return Stages.withCancellableManager(this);
    }

    /** Pairs each value with the one before it. */
    default Publisher<WithPrevious<T>> withPreviousValue() {
        return Stages.withPreviousValue(this);
    }

    /**
     * Delivers the values, the error and the completion on the executor, in order even if it is a pool. With no limit
     * on demand, values queue for it without limit.
     */
    default Publisher<T> observeOn(Executor executor) {
        return Threading.observeOn(this, notNull(executor, "executor"));
    }

    /** Subscribes to the upstream, and cancels it, on the executor, such as {@link Publishers#serialExecutor}. */
    default Publisher<T> subscribeOn(Executor executor) {
        return Threading.subscribeOn(this, notNull(executor, "executor"));
    }

    /** One subscription to the upstream while anyone subscribes, with the latest value: see {@link Publishers#cold}. */
    default Publisher<T> shared() {
        return Publishers.cold(_ -> this);
    }

    /** Subscribes to the next publisher when this one has completed. */
    default Publisher<T> concat(Flow.Publisher<? extends T> next) {
        return Switching.concat(this, notNull(next, "next"));
    }

    /** Passes on the values of both as they come, and completes when both have. */
    default Publisher<T> merge(Flow.Publisher<? extends T> other) {
        return Combining.merge(List.of(this, notNull(other, "other")));
    }

    /**
     * Once both have a value, combines their latest values at each update. It completes when both have, or one has
     * without a value.
     */
    default <U, R> Publisher<R> combine(
            Flow.Publisher<U> other, BiFunction<? super T, ? super U, ? extends R> combiner) {
        notNull(combiner, "combiner");
        return Combining.combineAny(List.of(this, notNull(other, "other")))
                .map(values -> combiner.apply(values.<T>get(0), values.<U>get(1)));
    }

    /** As {@link #combine(Flow.Publisher, BiFunction)}, for three publishers. */
    default <U, V, R> Publisher<R> combine(
            Flow.Publisher<U> second,
            Flow.Publisher<V> third,
            ThrowingTriFunction<? super T, ? super U, ? super V, ? extends R, RuntimeException> combiner) {
        notNull(combiner, "combiner");
        return Combining.combineAny(List.of(this, notNull(second, "second"), notNull(third, "third")))
                .map(values -> combiner.apply(values.<T>get(0), values.<U>get(1), values.<V>get(2)));
    }

    /** As {@link #combine(Flow.Publisher, BiFunction)}, for four publishers. */
    default <U, V, W, R> Publisher<R> combine(
            Flow.Publisher<U> second,
            Flow.Publisher<V> third,
            Flow.Publisher<W> fourth,
            ThrowingQuadFunction<? super T, ? super U, ? super V, ? super W, ? extends R, RuntimeException> combiner) {
        notNull(combiner, "combiner");
        return Combining.combineAny(
                        List.of(this, notNull(second, "second"), notNull(third, "third"), notNull(fourth, "fourth")))
                .map(values -> combiner.apply(values.<T>get(0), values.<U>get(1), values.<V>get(2), values.<W>get(3)));
    }

    /** As {@link #combine(Flow.Publisher, BiFunction)}, for five publishers. */
    default <U, V, W, Y, R> Publisher<R> combine(
            Flow.Publisher<U> second,
            Flow.Publisher<V> third,
            Flow.Publisher<W> fourth,
            Flow.Publisher<Y> fifth,
            ThrowingQuintFunction<? super T, ? super U, ? super V, ? super W, ? super Y, ? extends R, RuntimeException>
                    combiner) {
        notNull(combiner, "combiner");
        return Combining.combineAny(List.of(
                        this,
                        notNull(second, "second"),
                        notNull(third, "third"),
                        notNull(fourth, "fourth"),
                        notNull(fifth, "fifth")))
                .map(values -> combiner.apply(
                        values.<T>get(0), values.<U>get(1), values.<V>get(2), values.<W>get(3), values.<Y>get(4)));
    }

    /** As {@link Publishers#combine}, with this publisher first. */
    default Publisher<List<T>> combine(Collection<? extends Flow.Publisher<? extends T>> others) {
        List<Flow.Publisher<? extends T>> all = Arguments.copyOf(others, "others");
        all.addFirst(this);
        return Combining.combine(all);
    }

    /** Passes on a value once no newer one has come for this long. Completion flushes a value that still waits. */
    default Publisher<T> debounce(Duration quietTime) {
        return Timing.debounce(this, nonNegativeNanos(quietTime, "quietTime"));
    }

    /** Passes on the latest value of each period that had one. Completion flushes a value that still waits. */
    default Publisher<T> sample(Duration period) {
        return Timing.sample(this, positiveNanos(period, "period"));
    }

    /** Passes on each value this much later. An error or the completion follows the last value. */
    default Publisher<T> delay(Duration delay) {
        return Timing.delay(this, nonNegativeNanos(delay, "delay"));
    }

    /**
     * Fails with a {@link TimedOutException} if this long passes, from the subscription or the latest value, with no
     * signal.
     */
    default Publisher<T> timeout(Duration timeout) {
        return Timing.timeout(this, timeout);
    }

    /** Replaces an error with a value, and then <strong>stays open</strong>: it neither fails nor completes. */
    default Publisher<T> onErrorReturn(Function<? super Throwable, ? extends T> fallback) {
        notNull(fallback, "fallback");
        return onErrorResumeNext(failure -> Publishers.<T>never().startWith(fallback.apply(failure)));
    }

    /** Continues after an error with the function's publisher. */
    default Publisher<T> onErrorResumeNext(
            Function<? super Throwable, ? extends Flow.Publisher<? extends T>> fallback) {
        return Switching.onErrorResumeNext(this, notNull(fallback, "fallback"));
    }

    /**
     * Gives the upstream's errors to the function, once for each subscriber. Each value of its publisher subscribes to
     * the upstream again; its error or completion goes downstream. So does an error that {@linkplain dev.weft.Retry no
     * policy retries}.
     */
    default Publisher<T> retryWhen(Function<? super Publisher<Throwable>, ? extends Flow.Publisher<?>> when) {
        return Switching.retryWhen(this, notNull(when, "when"));
    }

    /**
     * Subscribes again after an error, at most this many times for each subscriber, after a pause that doubles up to
     * {@code maxDelay}. Each pause is shortened at random by up to the share {@code jitter} of it, from 0 to 1.
     */
    default Publisher<T> retryBackoff(long times, Duration firstDelay, Duration maxDelay, double jitter) {
        return retryBackoff(times, firstDelay, maxDelay, jitter, _ -> true);
    }

    /** As {@link #retryBackoff(long, Duration, Duration, double)}, for errors that meet the condition. */
    default Publisher<T> retryBackoff(
            long times, Duration firstDelay, Duration maxDelay, double jitter, Predicate<? super Throwable> condition) {
        return Switching.retryBackoff(
                this,
                atLeast(0, times, "times"),
                new Backoff(firstDelay, maxDelay, jitter),
                notNull(condition, "condition"));
    }

    /** A flow that subscribes for each collector, as {@link dev.weft.flow.Flow#fromPublisher} does. */
    @CheckReturnValue
    default dev.weft.flow.Flow<T> asFlow() {
        return dev.weft.flow.Flow.fromPublisher(this);
    }

    /**
     * Subscribes, waits for the first value, and cancels the subscription, as it does if the caller is cancelled. An
     * error is thrown; a checked one is wrapped in a {@link java.util.concurrent.CompletionException}.
     *
     * @throws java.util.NoSuchElementException if the publisher completes without a value
     */
    @Waits
    default T awaitFirst() {
        return first().asFlow().first();
    }
}
