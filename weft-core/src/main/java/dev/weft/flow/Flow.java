package dev.weft.flow;

import static dev.weft.internal.util.Arguments.atLeast;
import static dev.weft.internal.util.Arguments.nonNegativeNanos;
import static dev.weft.internal.util.Arguments.notNull;
import static dev.weft.internal.util.Arguments.positiveNanos;

import dev.weft.CancelledError;
import dev.weft.CoroutineContext;
import dev.weft.CoroutineScope;
import dev.weft.Job;
import dev.weft.Retry;
import dev.weft.ThrowingBiConsumer;
import dev.weft.ThrowingBiFunction;
import dev.weft.ThrowingConsumer;
import dev.weft.ThrowingFunction;
import dev.weft.ThrowingPredicate;
import dev.weft.ThrowingQuadFunction;
import dev.weft.ThrowingQuintFunction;
import dev.weft.ThrowingTriConsumer;
import dev.weft.ThrowingTriFunction;
import dev.weft.TimedOutException;
import dev.weft.annotation.CheckReturnValue;
import dev.weft.annotation.Waits;
import dev.weft.channel.Channel;
import dev.weft.channel.Overflow;
import dev.weft.channel.ReceiveChannel;
import dev.weft.channel.SendChannel;
import dev.weft.flow.internal.BaseFlow;
import dev.weft.flow.internal.GuardedCollector;
import dev.weft.flow.internal.Pair;
import dev.weft.flow.internal.ReceivingFlow;
import dev.weft.flow.internal.concurrent.ChannelFlow;
import dev.weft.flow.internal.concurrent.Combining;
import dev.weft.flow.internal.concurrent.Flattening;
import dev.weft.flow.internal.concurrent.FlowTimeout;
import dev.weft.flow.internal.concurrent.KeyedMapping;
import dev.weft.flow.internal.concurrent.SideFlow;
import dev.weft.flow.internal.concurrent.Timing;
import dev.weft.flow.internal.hot.Broadcast;
import dev.weft.flow.internal.hot.Sharing;
import dev.weft.flow.internal.publisher.FlowSubscription;
import dev.weft.flow.internal.publisher.PublisherFlow;
import dev.weft.flow.internal.sequential.Builders;
import dev.weft.flow.internal.sequential.Concatenation;
import dev.weft.flow.internal.sequential.Failing;
import dev.weft.flow.internal.sequential.Gathering;
import dev.weft.flow.internal.sequential.Limiting;
import dev.weft.flow.internal.sequential.ResourceFlow;
import dev.weft.flow.internal.sequential.Terminals;
import dev.weft.flow.internal.sequential.Transforming;
import dev.weft.internal.util.Arguments;
import dev.weft.internal.waits.RetryPolicy;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.Flow.Publisher;
import java.util.function.Function;
import java.util.stream.Collector;
import java.util.stream.Gatherer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A stream of values whose producer and collector may wait. Values may be {@code null}.
 *
 * <p>A flow is <em>cold</em>: nothing runs until a terminal operation such as {@link #collect(ThrowingConsumer)} is
 * called, and each such call runs it afresh. Any thread may call one. Values are plain calls on the collector's stack
 * and in its context, so a slow collector holds the producer back; operators that need concurrency start coroutines,
 * which have ended when the call returns. A busy flow still notices cancellation, at every value.
 *
 * <p>Every lambda here may wait and may throw. A failure reaches the collector after the values that were emitted
 * before it, except those that an operator was holding back or working on; a checked one is wrapped in a {@link java.util.concurrent.CompletionException}. A count, size or
 * duration that is out of range is refused at once with an {@link IllegalArgumentException}.
 *
 * <p>The producer behind a concurrent operator always begins, even if its collector is cancelled first, so that the
 * upstream's cleanup runs. The dispatcher of {@code flowOn} must therefore still run tasks for a cancelled collection
 * to end. Once a {@code channelFlow} or {@code callbackFlow} is closed and drained and its body has returned, the
 * coroutines that the body left running are cancelled. If a source cancels its own job, {@code merge} and
 * {@code flatMapMerge} go on without it, while {@code combine} throws {@code CancellationException}.
 *
 * @param <T> the values
 */
public sealed interface Flow<T extends @Nullable Object> permits BaseFlow, SharedFlow {
    // ---- Builders

    /** A flow whose body runs afresh for each collector, in the collector's coroutine. */
    @CheckReturnValue
    static <T extends @Nullable Object> Flow<T> flow(ThrowingConsumer<FlowCollector<T>, ?> body) {
        return Builders.<T>flow(notNull(body, "body"));
    }

    /** A flow of these values. */
    @CheckReturnValue
    @SafeVarargs
    @SuppressWarnings("varargs")
    static <T extends @Nullable Object> Flow<T> of(T... values) {
        return Builders.<T>from(Arrays.asList(notNull(values, "values").clone()));
    }

    /** A flow that ends at once. */
    @CheckReturnValue
    static <T extends @Nullable Object> Flow<T> empty() {
        return Builders.<T>from(Collections.<T>emptyList());
    }

    /** A flow that iterates over the values afresh for each collector. */
    @CheckReturnValue
    static <T extends @Nullable Object> Flow<T> from(Iterable<? extends T> values) {
        return Builders.<T>from(notNull(values, "values"));
    }

    /** A flow that opens a stream for each collector, and closes it however the collection ends. */
    @CheckReturnValue
    static <T extends @Nullable Object> Flow<T> from(Callable<? extends Stream<? extends T>> streams) {
        return Builders.<T>fromStream(notNull(streams, "streams"));
    }

    /**
     * A flow that opens a resource for each collector, collects the flow that is made from it, and closes it once,
     * however the collection ends. The closing is not cancellable, and its failure is attached to an earlier one.
     */
    @CheckReturnValue
    static <S extends AutoCloseable, T extends @Nullable Object> Flow<T> using(
            Callable<? extends S> open, ThrowingFunction<? super S, ? extends Flow<? extends T>, ?> use) {
        return Flow.<S, T>using(open, use, AutoCloseable::close);
    }

    /** As {@link #using(Callable, ThrowingFunction)}, for a resource that is closed in some other way. */
    @CheckReturnValue
    static <S, T extends @Nullable Object> Flow<T> using(
            Callable<? extends S> open,
            ThrowingFunction<? super S, ? extends Flow<? extends T>, ?> use,
            ThrowingConsumer<? super S, ?> close) {
        return ResourceFlow.<S, T>using(notNull(open, "open"), notNull(use, "use"), notNull(close, "close"));
    }

    /** The numbers from {@code start} up to, but not including, the end. */
    @CheckReturnValue
    static Flow<Integer> range(int start, int endExclusive) {
        return Builders.range(start, endExclusive);
    }

    /** As {@link #interval(Duration, Duration)}, with the first number after one period. */
    @CheckReturnValue
    static Flow<Long> interval(Duration period) {
        return interval(notNull(period, "period"), period);
    }

    /** Counts from 0 at a fixed rate, for ever. Beats that pass while the collector is busy are not made up for. */
    @CheckReturnValue
    static Flow<Long> interval(Duration initialDelay, Duration period) {
        long periodNanos = positiveNanos(period, "period");
        return Builders.interval(nonNegativeNanos(initialDelay, "initialDelay"), periodNanos);
    }

    /**
     * A flow whose body runs in a coroutine of its own, and may send from its children and from other threads. It
     * ends when the body and its children have. If the channel is closed before that, the children are cancelled once
     * the body has returned and the last value has been collected. The channel holds 64 values unless a {@link #buffer}
     * follows.
     */
    @CheckReturnValue
    static <T extends @Nullable Object> Flow<T> channelFlow(ThrowingConsumer<SendChannel<T>, ?> body) {
        return ChannelFlow.<T>channelFlow(notNull(body, "body"));
    }

    /**
     * As {@link #channelFlow}, for a callback: the body registers it and ends with {@link SendChannel#awaitClose},
     * which removes it. A body that returns while the channel is open fails the flow.
     */
    @CheckReturnValue
    static <T extends @Nullable Object> Flow<T> callbackFlow(ThrowingConsumer<SendChannel<T>, ?> body) {
        return ChannelFlow.<T>callbackFlow(notNull(body, "body"));
    }

    /** A flow that receives from the channel. Its collectors share the elements, and leave the channel open. */
    @CheckReturnValue
    static <T extends @Nullable Object> Flow<T> receiveAsFlow(ReceiveChannel<T> channel) {
        return new ReceivingFlow<T>(notNull(channel, "channel"), Builders.<T>from(channel));
    }

    /** A flow for one collector, which cancels the channel if it stops early. */
    @CheckReturnValue
    static <T extends @Nullable Object> Flow<T> consumeAsFlow(ReceiveChannel<T> channel) {
        return new ReceivingFlow<T>(notNull(channel, "channel"), Builders.<T>consume(channel));
    }

    /**
     * Subscribes for each collector, and cancels the subscription if the collector stops early. It requests up to 64
     * values ahead, in batches, and never makes the publisher's thread wait. A publisher that sends more than was
     * requested fails the flow with an {@link IllegalStateException}. A failure that the collector does not stay for goes
     * to its exception handler.
     *
     * <p>A {@link #buffer(int)} right after it sets how many values it requests ahead. One that drops requests them all.
     */
    @CheckReturnValue
    static <T> Flow<T> fromPublisher(Publisher<? extends T> publisher) {
        return new PublisherFlow<T>(notNull(publisher, "publisher"));
    }

    // ---- Transforming

    /** Applies an operator of your own, and keeps the chain fluent. */
    default <R extends @Nullable Object> R let(Function<? super Flow<T>, ? extends R> operator) {
        return notNull(operator, "operator").apply(this);
    }

    /** Replaces each value with the function's result. */
    @CheckReturnValue
    default <R extends @Nullable Object> Flow<R> map(ThrowingFunction<? super T, ? extends R, ?> mapper) {
        return Transforming.<T, R>map(this, notNull(mapper, "mapper"));
    }

    /** As {@link #map}, leaving out results that are {@code null}. */
    @CheckReturnValue
    default <R> Flow<R> mapNotNull(ThrowingFunction<? super T, ? extends @Nullable R, ?> mapper) {
        return Transforming.<T, R>mapNotNull(this, notNull(mapper, "mapper"));
    }

    /**
     * Passes the values through one of the JDK's gatherers, or one of your own, with fresh state for each collector. The
     * upstream stops when the integrator returns false. The finisher runs then, when the upstream completes, and when
     * the collector has had enough; not after a failure or a cancellation.
     */
    @CheckReturnValue
    default <R extends @Nullable Object> Flow<R> gather(Gatherer<? super T, ?, R> gatherer) {
        return Gathering.gather(this, notNull(gatherer, "gatherer"));
    }

    /** Keeps the values that meet the condition. */
    @CheckReturnValue
    default Flow<T> filter(ThrowingPredicate<? super T, ?> condition) {
        return Transforming.<T>filter(this, notNull(condition, "condition"));
    }

    /** Leaves out the values that meet the condition. */
    @CheckReturnValue
    default Flow<T> filterNot(ThrowingPredicate<? super T, ?> condition) {
        notNull(condition, "condition");
        return filter(value -> !condition.test(value));
    }

    /** Keeps the values that are instances of the class. */
    @CheckReturnValue
    default <R> Flow<R> ofType(Class<R> type) {
        notNull(type, "type");
        return filter(type::isInstance).<R>map(type::cast);
    }

    /** Runs the body for each value, and lets it emit any number of its own. */
    @CheckReturnValue
    default <R extends @Nullable Object> Flow<R> transform(ThrowingBiConsumer<? super T, FlowCollector<R>, ?> body) {
        return Transforming.<T, R>transform(this, notNull(body, "body"));
    }

    /** Runs the action for each value before passing it on. */
    @CheckReturnValue
    default Flow<T> onEach(ThrowingConsumer<? super T, ?> action) {
        return Transforming.<T>onEach(this, notNull(action, "action"));
    }

    /** Pairs each value with its position, from 0. */
    @CheckReturnValue
    default Flow<IndexedValue<T>> withIndex() {
        return Transforming.<T>withIndex(this);
    }

    /** Emits the seed, and then every running total. */
    @CheckReturnValue
    default <R extends @Nullable Object> Flow<R> scan(
            R seed, ThrowingBiFunction<? super R, ? super T, ? extends R, ?> step) {
        return Transforming.<T, R>scan(this, seed, notNull(step, "step"));
    }

    /** As {@link #scan}, with the first value as the seed. */
    @CheckReturnValue
    default Flow<T> runningReduce(ThrowingBiFunction<? super T, ? super T, ? extends T, ?> step) {
        return Transforming.<T>runningReduce(this, notNull(step, "step"));
    }

    /** Leaves out each value that equals the one before it. */
    @CheckReturnValue
    default Flow<T> distinctUntilChanged() {
        return Transforming.<T, T>distinctUntilChanged(this, value -> value, Objects::equals);
    }

    /** Leaves out each value whose key equals that of the one before it. */
    @CheckReturnValue
    default <K extends @Nullable Object> Flow<T> distinctUntilChangedBy(
            ThrowingFunction<? super T, ? extends K, ?> key) {
        return Transforming.<T, K>distinctUntilChanged(this, notNull(key, "key"), Objects::equals);
    }

    /** Leaves out each value that is the same as the last one passed on. The function gets that one first. */
    @CheckReturnValue
    default Flow<T> distinctUntilChangedWith(ThrowingBiFunction<? super T, ? super T, Boolean, ?> areSame) {
        return Transforming.<T, T>distinctUntilChanged(this, value -> value, notNull(areSame, "areSame"));
    }

    /** Groups the values into lists of this size. The last may be shorter, and is dropped if the flow fails. */
    @CheckReturnValue
    default Flow<List<T>> chunked(int size) {
        return Transforming.<T>chunked(this, atLeast(1, size, "size"));
    }

    /**
     * As {@link #chunked(int)}, but a list also goes out when its first value has waited this long. No list is empty,
     * and a slow collector holds the upstream back.
     */
    @CheckReturnValue
    default Flow<List<T>> chunked(int size, Duration window) {
        return Timing.<T>chunked(this, atLeast(1, size, "size"), positiveNanos(window, "window"));
    }

    /** As {@link #windowed(int, int)}, moving on by one value. */
    @CheckReturnValue
    default Flow<List<T>> windowed(int size) {
        return windowed(size, 1);
    }

    /**
     * A sliding window: lists of {@code size} values in a row, each beginning {@code step} values after the one before.
     * Only full windows go out, and the collector may keep them.
     */
    @CheckReturnValue
    default Flow<List<T>> windowed(int size, int step) {
        return Transforming.<T>windowed(this, atLeast(1, size, "size"), atLeast(1, step, "step"));
    }

    // ---- Limiting

    /** Passes on this many values, at least 1, and then stops the upstream. */
    @CheckReturnValue
    default Flow<T> take(long count) {
        return Limiting.<T>take(this, atLeast(1, count, "count"));
    }

    /** Stops the upstream at the first value that fails the condition, and leaves that value out. */
    @CheckReturnValue
    default Flow<T> takeWhile(ThrowingPredicate<? super T, ?> condition) {
        return Limiting.<T>takeWhile(this, notNull(condition, "condition"));
    }

    /**
     * Ends at the signal's first value, and stops both flows. The collector finishes the value that it has, and gets one
     * that the upstream has in hand, so no element of a channel is lost. If the collector itself gives the signal, no
     * further value comes.
     *
     * <p>The signal starts first, as the other flow of {@link #withLatestFrom} does. If it has a value at once, the
     * upstream never starts. A signal that completes with no value changes nothing, and one that fails fails this flow.
     */
    @CheckReturnValue
    default Flow<T> takeUntil(Flow<?> signal) {
        return SideFlow.<T>takeUntil(this, notNull(signal, "signal"));
    }

    /** As {@link #transform}, but stops the upstream when the body returns false. */
    @CheckReturnValue
    default <R extends @Nullable Object> Flow<R> transformWhile(
            ThrowingBiFunction<? super T, FlowCollector<R>, Boolean, ?> body) {
        return Limiting.<T, R>transformWhile(this, notNull(body, "body"));
    }

    /** Leaves out this many values at the start. */
    @CheckReturnValue
    default Flow<T> drop(long count) {
        return Limiting.<T>drop(this, atLeast(0, count, "count"));
    }

    /** Leaves out the values before the first that fails the condition. */
    @CheckReturnValue
    default Flow<T> dropWhile(ThrowingPredicate<? super T, ?> condition) {
        return Limiting.<T>dropWhile(this, notNull(condition, "condition"));
    }

    // ---- Context

    /**
     * Runs the upstream with more context; the downstream keeps the collector's. With another dispatcher the two run
     * concurrently, across a {@link #buffer()}. It has no effect on a {@link SharedFlow}, whose emitters run where they are.
     */
    @CheckReturnValue
    default Flow<T> flowOn(CoroutineContext context) {
        return ChannelFlow.<T>fusedWith(this).withContext(notNull(context, "context"));
    }

    /** As {@link #buffer(int)} with a capacity of 64, unless an adjacent buffer has one. */
    @CheckReturnValue
    default Flow<T> buffer() {
        return ChannelFlow.<T>fusedWith(this).withDefaultBuffer();
    }

    /**
     * Runs the upstream in a coroutine of its own, at most this many values ahead of the collector. Adjacent buffers,
     * {@link #flowOn} and the operators that have a channel of their own all share one. A capacity of 0 has no effect on a {@link SharedFlow}.
     */
    @CheckReturnValue
    default Flow<T> buffer(int capacity) {
        return buffer(capacity, Overflow.SUSPEND);
    }

    /** As {@link #buffer(int)}, with a choice for a full buffer. */
    @CheckReturnValue
    default Flow<T> buffer(int capacity, Overflow overflow) {
        return ChannelFlow.<T>fusedWith(this)
                .withBuffer(atLeast(0, capacity, "capacity"), notNull(overflow, "overflow"));
    }

    /** Never holds the upstream back: a slow collector gets the latest value, and misses those in between. */
    @CheckReturnValue
    default Flow<T> conflate() {
        return buffer(0, Overflow.DROP_OLDEST);
    }

    // ---- Timing

    /** Passes on a value once no newer one has come for this long, and the last value when the flow completes. */
    @CheckReturnValue
    default Flow<T> debounce(Duration quietTime) {
        return nonNegativeNanos(quietTime, "quietTime") == 0 ? this : debounce(_ -> quietTime);
    }

    /** As {@link #debounce(Duration)}, with a time for each value. */
    @CheckReturnValue
    default Flow<T> debounce(ThrowingFunction<? super T, Duration, ?> quietTime) {
        return Timing.<T>debounce(this, notNull(quietTime, "quietTime"));
    }

    /** Passes on the latest value of each period that had one. A last period that is cut short gives nothing. */
    @CheckReturnValue
    default Flow<T> sample(Duration period) {
        return Timing.<T>sample(this, positiveNanos(period, "period"));
    }

    /** Passes on a value, and drops those that come within the window that this opens. */
    @CheckReturnValue
    default Flow<T> throttleFirst(Duration window) {
        return Timing.<T>throttleFirst(this, positiveNanos(window, "window"));
    }

    /**
     * As {@link #throttleFirst}, but a window's last value passes at its end, and opens the next. When the flow
     * completes, that value passes at once. A slow collector does not hold the upstream back, and gets the latest.
     */
    @CheckReturnValue
    default Flow<T> throttleLatest(Duration window) {
        return Timing.<T>throttleLatest(this, positiveNanos(window, "window"));
    }

    /**
     * Fails with a {@link TimedOutException} if the upstream keeps the collector waiting this long for a value or for
     * its end. Time that the collector takes does not count. The upstream is cancelled as the block of {@link
     * dev.weft.Coroutines#withTimeout(Duration, dev.weft.Task) withTimeout} is, so a whole value that it has in hand
     * is still passed on first.
     */
    @CheckReturnValue
    default Flow<T> timeout(Duration timeout) {
        return FlowTimeout.<T>timeout(this, timeout);
    }

    // ---- Combining

    /** Pairs the values of two flows by position. When either ends, the other is stopped. */
    @CheckReturnValue
    default <U extends @Nullable Object, R extends @Nullable Object> Flow<R> zip(
            Flow<U> other, ThrowingBiFunction<? super T, ? super U, ? extends R, ?> zipper) {
        return Combining.<T, U, R>zip(this, notNull(other, "other"), notNull(zipper, "zipper"));
    }

    /** Once both flows have emitted, combines their latest values whenever either does. It ends when both have. */
    @CheckReturnValue
    default <U extends @Nullable Object, R extends @Nullable Object> Flow<R> combine(
            Flow<U> other, ThrowingBiFunction<? super T, ? super U, ? extends R, ?> combiner) {
        notNull(combiner, "combiner");
        return Combining.<R>combineAny(
                List.of(this, notNull(other, "other")), values -> combiner.apply(values.<T>get(0), values.<U>get(1)));
    }

    /** As {@link #combine(Flow, ThrowingBiFunction)}, for three flows. */
    @CheckReturnValue
    default <U extends @Nullable Object, V extends @Nullable Object, R extends @Nullable Object> Flow<R> combine(
            Flow<U> second,
            Flow<V> third,
            ThrowingTriFunction<? super T, ? super U, ? super V, ? extends R, ?> combiner) {
        notNull(combiner, "combiner");
        return Combining.<R>combineAny(
                List.of(this, notNull(second, "second"), notNull(third, "third")),
                values -> combiner.apply(values.<T>get(0), values.<U>get(1), values.<V>get(2)));
    }

    /** As {@link #combine(Flow, ThrowingBiFunction)}, for four flows. */
    @CheckReturnValue
    default <
                    U extends @Nullable Object,
                    V extends @Nullable Object,
                    W extends @Nullable Object,
                    R extends @Nullable Object>
            Flow<R> combine(
                    Flow<U> second,
                    Flow<V> third,
                    Flow<W> fourth,
                    ThrowingQuadFunction<? super T, ? super U, ? super V, ? super W, ? extends R, ?> combiner) {
        notNull(combiner, "combiner");
        return Combining.<R>combineAny(
                List.of(this, notNull(second, "second"), notNull(third, "third"), notNull(fourth, "fourth")),
                values -> combiner.apply(values.<T>get(0), values.<U>get(1), values.<V>get(2), values.<W>get(3)));
    }

    /** As {@link #combine(Flow, ThrowingBiFunction)}, for five flows. */
    @CheckReturnValue
    default <
                    U extends @Nullable Object,
                    V extends @Nullable Object,
                    W extends @Nullable Object,
                    Y extends @Nullable Object,
                    R extends @Nullable Object>
            Flow<R> combine(
                    Flow<U> second,
                    Flow<V> third,
                    Flow<W> fourth,
                    Flow<Y> fifth,
                    ThrowingQuintFunction<? super T, ? super U, ? super V, ? super W, ? super Y, ? extends R, ?>
                            combiner) {
        notNull(combiner, "combiner");
        return Combining.<R>combineAny(
                List.of(
                        this,
                        notNull(second, "second"),
                        notNull(third, "third"),
                        notNull(fourth, "fourth"),
                        notNull(fifth, "fifth")),
                values -> combiner.apply(
                        values.<T>get(0), values.<U>get(1), values.<V>get(2), values.<W>get(3), values.<Y>get(4)));
    }

    /** As {@link #combine(Flow, ThrowingBiFunction)}, for any number of flows. The combiner may keep its list. */
    @CheckReturnValue
    static <T extends @Nullable Object, R extends @Nullable Object> Flow<R> combine(
            Collection<? extends Flow<? extends T>> flows, ThrowingFunction<? super List<T>, ? extends R, ?> combiner) {
        return Combining.<T, R>combine(
                Arguments.<Flow<? extends T>>copyOf(flows, "flows"), notNull(combiner, "combiner"));
    }

    /** As {@link #combine(Flow, ThrowingBiFunction)}, but the body emits any number of values for each pair. */
    @CheckReturnValue
    default <U extends @Nullable Object, R extends @Nullable Object> Flow<R> combineTransform(
            Flow<U> other, ThrowingTriConsumer<? super T, ? super U, FlowCollector<R>, ?> body) {
        notNull(body, "body");
        return this.<U, Pair<T, U>>combine(other, Pair<T, U>::new)
                .<R>transform((pair, out) -> body.accept(pair.first(), pair.second(), out));
    }

    /** As {@link #combineTransform(Flow, ThrowingTriConsumer)}, for any number of flows. */
    @CheckReturnValue
    static <T extends @Nullable Object, R extends @Nullable Object> Flow<R> combineTransform(
            Collection<? extends Flow<? extends T>> flows,
            ThrowingBiConsumer<? super List<T>, FlowCollector<R>, ?> body) {
        return Flow.<T, List<T>>combine(flows, values -> values).<R>transform(body);
    }

    /**
     * Combines each value of this flow with the latest of the other, and drops those that come before the other has
     * one. It ends when this flow does, or when either fails.
     *
     * <p>The other flow starts first, so what it has at hand counts from the first value on. This flow starts when the
     * other first waits, or after 100 ms if that blocks instead. A {@link StateFlow} is read at each value. Any other
     * flow is first given up to 100 ms to deal with what has been sent to it, unless it blocks.
     */
    @CheckReturnValue
    default <U extends @Nullable Object, R extends @Nullable Object> Flow<R> withLatestFrom(
            Flow<U> other, ThrowingBiFunction<? super T, ? super U, ? extends R, ?> combiner) {
        return SideFlow.<T, U, R>withLatestFrom(this, notNull(other, "other"), notNull(combiner, "combiner"));
    }

    /** Collects both flows at once, and passes on their values as they come. */
    @CheckReturnValue
    default Flow<T> merge(Flow<? extends T> other) {
        return Combining.<T>merge(List.of(this, notNull(other, "other")));
    }

    /** As {@link #merge(Flow)}, for any number of flows. */
    @CheckReturnValue
    static <T extends @Nullable Object> Flow<T> merge(Collection<? extends Flow<? extends T>> flows) {
        return Combining.<T>merge(Arguments.<Flow<? extends T>>copyOf(flows, "flows"));
    }

    /** Collects the next flow when this one has completed. */
    @CheckReturnValue
    default Flow<T> concat(Flow<? extends T> next) {
        return Flow.<T>concat(List.<Flow<? extends T>>of(this, notNull(next, "next")));
    }

    /** Collects the flows one after another. */
    @CheckReturnValue
    static <T extends @Nullable Object> Flow<T> concat(Collection<? extends Flow<? extends T>> flows) {
        return new Concatenation<T>(Arguments.<Flow<? extends T>>copyOf(flows, "flows"));
    }

    // ---- Flattening

    /** Collects the flow of each value to its end before taking the next value. */
    @CheckReturnValue
    default <R extends @Nullable Object> Flow<R> flatMapConcat(
            ThrowingFunction<? super T, ? extends Flow<? extends R>, ?> mapper) {
        return Flattening.<T, R>flatMapConcat(this, notNull(mapper, "mapper"));
    }

    /** As {@link #flatMapMerge(int, ThrowingFunction)}, 16 at once. */
    @CheckReturnValue
    default <R extends @Nullable Object> Flow<R> flatMapMerge(
            ThrowingFunction<? super T, ? extends Flow<? extends R>, ?> mapper) {
        return this.<R>flatMapMerge(Flattening.DEFAULT_CONCURRENCY, mapper);
    }

    /** Collects the flows of up to this many values at once, and passes on their values as they come. */
    @CheckReturnValue
    default <R extends @Nullable Object> Flow<R> flatMapMerge(
            int concurrency, ThrowingFunction<? super T, ? extends Flow<? extends R>, ?> mapper) {
        return Flattening.<T, R>flatMapMerge(this, atLeast(1, concurrency, "concurrency"), notNull(mapper, "mapper"));
    }

    /** Collects the flow of each value until the next value cancels it. */
    @CheckReturnValue
    default <R extends @Nullable Object> Flow<R> flatMapLatest(
            ThrowingFunction<? super T, ? extends Flow<? extends R>, ?> mapper) {
        notNull(mapper, "mapper");
        return Flattening.<T, R>transformLatest(this, (value, sink) -> BaseFlow.<R>runInner(mapper.apply(value), sink));
    }

    /** As {@link #flatMapConcat}, for a flow of flows. */
    @CheckReturnValue
    static <T extends @Nullable Object> Flow<T> flattenConcat(Flow<? extends Flow<? extends T>> flows) {
        return notNull(flows, "flows").<T>flatMapConcat(flow -> flow);
    }

    /** As {@link #flatMapMerge(ThrowingFunction)}, for a flow of flows. */
    @CheckReturnValue
    static <T extends @Nullable Object> Flow<T> flattenMerge(Flow<? extends Flow<? extends T>> flows) {
        return Flow.<T>flattenMerge(Flattening.DEFAULT_CONCURRENCY, flows);
    }

    /** As {@link #flatMapMerge(int, ThrowingFunction)}, for a flow of flows. */
    @CheckReturnValue
    static <T extends @Nullable Object> Flow<T> flattenMerge(int concurrency, Flow<? extends Flow<? extends T>> flows) {
        return notNull(flows, "flows").<T>flatMapMerge(concurrency, flow -> flow);
    }

    /** As {@link #flatMapLatest}, for a flow of flows. */
    @CheckReturnValue
    static <T extends @Nullable Object> Flow<T> flattenLatest(Flow<? extends Flow<? extends T>> flows) {
        return notNull(flows, "flows").<T>flatMapLatest(flow -> flow);
    }

    /** As {@link #map}, but the next value cancels a mapping that has not finished. */
    @CheckReturnValue
    default <R extends @Nullable Object> Flow<R> mapLatest(ThrowingFunction<? super T, ? extends R, ?> mapper) {
        notNull(mapper, "mapper");
        return Flattening.<T, R>transformLatest(this, (value, sink) -> sink.accept(mapper.apply(value)));
    }

    /**
     * As {@link #transform}, but the next value cancels the body, and waits for its cleanup before starting it anew.
     */
    @CheckReturnValue
    default <R extends @Nullable Object> Flow<R> transformLatest(
            ThrowingBiConsumer<? super T, FlowCollector<R>, ?> body) {
        notNull(body, "body");
        return Flattening.<T, R>transformLatest(
                this, (value, sink) -> GuardedCollector.<R>run(sink, out -> body.accept(value, out)));
    }

    /**
     * As {@link #map}, for up to this many values at once, with the results in the order of the values. A result that
     * waits for an earlier one counts toward the limit. A mapping that fails cancels the others; a failure of the
     * upstream arrives after their results.
     */
    @CheckReturnValue
    default <R extends @Nullable Object> Flow<R> mapConcurrent(
            int concurrency, ThrowingFunction<? super T, ? extends R, ?> mapper) {
        return Flattening.<T, R>mapConcurrent(this, atLeast(1, concurrency, "concurrency"), notNull(mapper, "mapper"));
    }

    /** As {@link #mapConcurrent}, with the results in the order in which they finish. */
    @CheckReturnValue
    default <R extends @Nullable Object> Flow<R> mapConcurrentUnordered(
            int concurrency, ThrowingFunction<? super T, ? extends R, ?> mapper) {
        return KeyedMapping.<T, R>unordered(this, atLeast(1, concurrency, "concurrency"), notNull(mapper, "mapper"));
    }

    /**
     * As {@link #mapConcurrentUnordered}, but values with equal keys are mapped in order, one at a time. A value that
     * waits for its key does not count toward the limit, so other keys pass it. The upstream is held back once 256
     * values more than the limit are waiting, being mapped, or mapped and not yet collected.
     */
    @CheckReturnValue
    default <R extends @Nullable Object> Flow<R> mapConcurrentBy(
            int concurrency,
            ThrowingFunction<? super T, ? extends @Nullable Object, ?> keyOf,
            ThrowingFunction<? super T, ? extends R, ?> mapper) {
        return mapConcurrentBy(concurrency, 1, keyOf, mapper);
    }

    /**
     * As {@link #mapConcurrentBy(int, ThrowingFunction, ThrowingFunction)}, with up to {@code perKey} values of one key
     * at a time, as for a limit on each host. A key's values begin in order, and may end in any.
     */
    @CheckReturnValue
    default <R extends @Nullable Object> Flow<R> mapConcurrentBy(
            int concurrency,
            int perKey,
            ThrowingFunction<? super T, ? extends @Nullable Object, ?> keyOf,
            ThrowingFunction<? super T, ? extends R, ?> mapper) {
        return KeyedMapping.<T, R>byKey(
                this,
                atLeast(1, concurrency, "concurrency"),
                atLeast(1, perKey, "perKey"),
                notNull(keyOf, "keyOf"),
                notNull(mapper, "mapper"));
    }

    // ---- Failing

    /**
     * Handles a failure of the upstream; the handler may emit, or throw. It never sees a failure of the downstream, a
     * cancellation or an {@link InterruptedException}.
     */
    @CheckReturnValue
    default Flow<T> catchError(FailureHandler<Throwable, T> handler) {
        return Failing.<T>catchError(this, notNull(handler, "handler"));
    }

    /**
     * Collects the upstream again after each of its failures, except those that {@linkplain Retry no policy retries}. A
     * timeout that ends the retrying carries the last failure as suppressed.
     */
    @CheckReturnValue
    default Flow<T> retry() {
        return retry(Long.MAX_VALUE);
    }

    /** As {@link #retry()}, at most this many times; then the last failure goes downstream. */
    @CheckReturnValue
    default Flow<T> retry(long times) {
        return retry(times, _ -> true);
    }

    /** As {@link #retry(long)}, for failures that meet the condition. */
    @CheckReturnValue
    default Flow<T> retry(long times, ThrowingPredicate<? super Throwable, ?> condition) {
        return retry(Retry.times(times).when(condition));
    }

    /** As {@link #retry()}, as often and with the pauses that the policy says, for the failures that it allows. */
    @CheckReturnValue
    default Flow<T> retry(Retry policy) {
        return Failing.<T>retry(this, RetryPolicy.of(policy));
    }

    /** As {@link #retry()}, while the function says so. It gets the failure and the retries so far, and may wait. */
    @CheckReturnValue
    default Flow<T> retryWhen(ThrowingBiFunction<? super Throwable, ? super Long, Boolean, ?> again) {
        return Failing.<T>retryWhen(this, notNull(again, "again"));
    }

    /**
     * As {@link #retry(long)}, after a pause that doubles each time, up to {@code maxDelay}. Each pause is shortened
     * at random by up to the share {@code jitter} of it, from 0 to 1, so that clients do not return all at once.
     */
    @CheckReturnValue
    default Flow<T> retryBackoff(long times, Duration firstDelay, Duration maxDelay, double jitter) {
        return retryBackoff(times, firstDelay, maxDelay, jitter, _ -> true);
    }

    /** As {@link #retryBackoff(long, Duration, Duration, double)}, for failures that meet the condition. */
    @CheckReturnValue
    default Flow<T> retryBackoff(
            long times,
            Duration firstDelay,
            Duration maxDelay,
            double jitter,
            ThrowingPredicate<? super Throwable, ?> condition) {
        return retry(
                Retry.times(times).backoff(firstDelay, maxDelay).jitter(jitter).when(condition));
    }

    /** Runs the action, which may emit, before the upstream starts. */
    @CheckReturnValue
    default Flow<T> onStart(ThrowingConsumer<FlowCollector<T>, ?> action) {
        return Failing.<T>onStart(this, notNull(action, "action"));
    }

    /** Runs the action, which may emit, if the upstream completes without a value. */
    @CheckReturnValue
    default Flow<T> onEmpty(ThrowingConsumer<FlowCollector<T>, ?> action) {
        return Failing.<T>onEmpty(this, notNull(action, "action"));
    }

    /**
     * Runs the handler however the collection ends. The cause is {@code null} after a success, and only then may the
     * handler emit. Otherwise it is the failure, from upstream or downstream, or a {@link CancelledError}, and goes on
     * its way afterwards.
     */
    @CheckReturnValue
    default Flow<T> onCompletion(FailureHandler<@Nullable Throwable, T> handler) {
        return Failing.<T>onCompletion(this, notNull(handler, "handler"));
    }

    // ---- Terminal operations

    /** Runs the flow, and gives each value to the action. It returns when the flow has ended. */
    @Waits
    default void collect(ThrowingConsumer<? super T, ?> action) {
        Terminals.<T>collect(this, notNull(action, "action"));
    }

    /** Runs the flow for its effects. */
    @Waits
    default void collect() {
        collect(_ -> {});
    }

    /** Gathers the values with a collector of the JDK. */
    @Waits
    default <A extends @Nullable Object, R extends @Nullable Object> R collect(Collector<? super T, A, R> collector) {
        return Terminals.<T, A, R>collect(this, notNull(collector, "collector"));
    }

    /** As {@link #collect(ThrowingConsumer)}, but the next value cancels an action that has not finished. */
    @Waits
    default void collectLatest(ThrowingConsumer<? super T, ?> action) {
        notNull(action, "action");
        Flattening.<T, T>transformLatest(this, (value, _) -> action.accept(value))
                .collect();
    }

    /** All the values, in a new list. */
    @Waits
    default List<T> toList() {
        return Terminals.<T, List<T>>into(this, new ArrayList<>());
    }

    /** The distinct values, in a new set that keeps their order. */
    @Waits
    default Set<T> toSet() {
        return Terminals.<T, Set<T>>into(this, new LinkedHashSet<>());
    }

    /**
     * The first value; then the flow is stopped.
     *
     * @throws NoSuchElementException if there is none
     */
    @Waits
    default T first() {
        return Terminals.<T>required(Terminals.<T>first(this), "first");
    }

    /** As {@link #first()}, of the values that meet the condition. */
    @Waits
    default T first(ThrowingPredicate<? super T, ?> condition) {
        return filter(condition).first();
    }

    /** As {@link #first()}, or {@code null} if there is none. */
    @Waits
    default @Nullable T firstOrNull() {
        return Terminals.<T>first(this).orNull();
    }

    /** As {@link #firstOrNull()}, of the values that meet the condition. */
    @Waits
    default @Nullable T firstOrNull(ThrowingPredicate<? super T, ?> condition) {
        return filter(condition).firstOrNull();
    }

    /**
     * The only value.
     *
     * @throws NoSuchElementException if there is none
     * @throws IllegalArgumentException at a second one
     */
    @Waits
    default T single() {
        return Terminals.<T>single(this);
    }

    /** The only value, or {@code null} if there is none or more than one. */
    @Waits
    default @Nullable T singleOrNull() {
        return Terminals.<T>singleOrNull(this);
    }

    /**
     * The last value.
     *
     * @throws NoSuchElementException if there is none
     */
    @Waits
    default T last() {
        return Terminals.<T>required(Terminals.<T>last(this), "last");
    }

    /** The last value, or {@code null} if there is none. */
    @Waits
    default @Nullable T lastOrNull() {
        return Terminals.<T>last(this).orNull();
    }

    /** How many values there are. */
    @Waits
    default long count() {
        return Terminals.count(this);
    }

    /** How many values meet the condition. */
    @Waits
    default long count(ThrowingPredicate<? super T, ?> condition) {
        return filter(condition).count();
    }

    /** Whether a value meets the condition. The first that does stops the flow. */
    @Waits
    default boolean any(ThrowingPredicate<? super T, ?> condition) {
        return Terminals.<T>first(filter(condition)).isFull();
    }

    /** Whether every value meets the condition. The first that does not stops the flow. */
    @Waits
    default boolean all(ThrowingPredicate<? super T, ?> condition) {
        return !Terminals.<T>first(filterNot(condition)).isFull();
    }

    /** Whether no value meets the condition. The first that does stops the flow. */
    @Waits
    default boolean none(ThrowingPredicate<? super T, ?> condition) {
        return !any(condition);
    }

    /**
     * As {@link #fold}, with the first value as the seed.
     *
     * @throws NoSuchElementException if there is none
     */
    @Waits
    default T reduce(ThrowingBiFunction<? super T, ? super T, ? extends T, ?> step) {
        return Terminals.<T>required(Terminals.<T>last(runningReduce(step)), "reduce");
    }

    /** Adds each value to a total that begins as the seed, and returns the total. */
    @Waits
    default <R extends @Nullable Object> R fold(R seed, ThrowingBiFunction<? super R, ? super T, ? extends R, ?> step) {
        return Terminals.<T, R>fold(this, seed, notNull(step, "step"));
    }

    /** Launches a coroutine in the scope that runs the flow for its effects. */
    default Job launchIn(CoroutineScope scope) {
        return notNull(scope, "scope").launch(this::collect);
    }

    /**
     * Launches a coroutine in the scope that collects into a channel, as {@link Channel#produce} does. The channel is
     * that of a {@link #buffer} just before, or holds 64 values.
     */
    default ReceiveChannel<T> produceIn(CoroutineScope scope) {
        return ChannelFlow.<T>fusedWith(this).produceInScope(notNull(scope, "scope"));
    }

    // ---- Sharing

    /** As {@link #shareIn(CoroutineScope, SharingStarted, int)}, with no replay. */
    @CheckReturnValue
    default SharedFlow<T> shareIn(CoroutineScope scope, SharingStarted started) {
        return shareIn(scope, started, 0);
    }

    /**
     * A hot flow that one coroutine in the scope feeds from this one. The source may run 64 values, or {@code replay}
     * if that is more, ahead of the slowest subscriber, unless a {@link #buffer} just before says otherwise.
     * Subscribers do not see it end, and its failure goes to the scope.
     */
    @CheckReturnValue
    default SharedFlow<T> shareIn(CoroutineScope scope, SharingStarted started, int replay) {
        return Sharing.<T>shareIn(
                this, notNull(scope, "scope"), notNull(started, "started"), atLeast(0, replay, "replay"));
    }

    /**
     * As {@link #shareIn(CoroutineScope, SharingStarted, int)}, but each collector ends as the source did, after the
     * values that it has yet to see. The source's failure goes to the collectors, and does not fail the scope. If the
     * scope ends first, they get a {@code CancellationException}.
     *
     * <p>A collector that comes after the end gets the replay, and then that end. With {@code whileSubscribed} it gets
     * the replay, and starts the source again.
     */
    @CheckReturnValue
    default Flow<T> broadcastIn(CoroutineScope scope, SharingStarted started, int replay) {
        return Broadcast.<T>launch(
                this, notNull(scope, "scope"), notNull(started, "started"), atLeast(0, replay, "replay"));
    }

    /** A state that one coroutine in the scope keeps at this flow's latest value. A failure goes to the scope. */
    @CheckReturnValue
    default StateFlow<T> stateIn(CoroutineScope scope, SharingStarted started, T initial) {
        return Sharing.<T>stateIn(this, notNull(scope, "scope"), notNull(started, "started"), initial);
    }

    /**
     * Starts to collect in the scope, waits for the first value, and returns a state that follows this flow. A failure
     * goes to the scope, and before the first value is thrown here too.
     *
     * @throws NoSuchElementException if the flow is empty
     * @throws java.util.concurrent.CancellationException if the scope is cancelled first, and the caller is not
     */
    @CheckReturnValue
    @Waits
    default StateFlow<T> stateIn(CoroutineScope scope) {
        return Sharing.<T>awaitState(this, notNull(scope, "scope"));
    }

    // ---- Publishing

    /** As {@link #asPublisher(CoroutineContext)}, on {@code DEFAULT}. */
    default Publisher<T> asPublisher() {
        return asPublisher(CoroutineContext.empty());
    }

    /**
     * A publisher that collects this flow for each subscriber, in a coroutine of the global scope with this context.
     * Each emission waits for demand, and cancelling the subscription cancels the coroutine. The subscriber's methods run
     * as in {@code nonCancellable}, so that never disturbs them.
     *
     * <p>A failure, a {@code null} value and a request below 1 arrive as {@code onError}. A failure after the
     * cancellation, and what the subscriber throws, go to the context's exception handler.
     */
    default Publisher<T> asPublisher(CoroutineContext context) {
        return FlowSubscription.<T>of(this, notNull(context, "context"));
    }
}
