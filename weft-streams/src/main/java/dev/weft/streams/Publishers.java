package dev.weft.streams;

import static dev.weft.internal.util.Arguments.nonNegativeNanos;
import static dev.weft.internal.util.Arguments.notNull;
import static dev.weft.internal.util.Arguments.positiveNanos;

import dev.weft.Dispatchers;
import dev.weft.flow.StateFlow;
import dev.weft.internal.kernel.job.Environment;
import dev.weft.internal.util.Arguments;
import java.time.Duration;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.Flow;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Makes publishers and subjects. */
public final class Publishers {
    private static final Executor SERIAL = Dispatchers.serial("streams");

    private Publishers() {}

    /**
     * A subject that gives each value to those who are subscribed at the time; a late subscriber gets only the end.
     * For a subscriber that has no demand it holds up to 65,536 values, and then fails that subscriber.
     */
    public static <T> Subject<T> publishSubject() {
        return new Multicast.Forgetting<>();
    }

    /** A behavior subject that has no value yet. */
    public static <T> BehaviorSubject<T> behaviorSubject() {
        return new Multicast.Remembering<>(null);
    }

    /** A behavior subject with this value. */
    public static <T> BehaviorSubject<T> behaviorSubject(T initial) {
        return new Multicast.Remembering<>(notNull(initial, "initial"));
    }

    /** Emits these values, and completes. */
    @SafeVarargs
    @SuppressWarnings("varargs")
    public static <T> Publisher<T> just(T... values) {
        return Sources.fromIterable(Arguments.copyOf(Arrays.asList(notNull(values, "values")), "values"));
    }

    /** Iterates afresh for each subscriber, as far as it requests. What the iterator throws becomes the error. */
    public static <T> Publisher<T> fromIterable(Iterable<? extends T> values) {
        return Sources.fromIterable(notNull(values, "values"));
    }

    /** Emits the numbers from {@code start} up to, but not including, the end. */
    public static Publisher<Integer> range(int start, int endExclusive) {
        return Sources.fromIterable(() -> IntStream.range(start, endExclusive).iterator());
    }

    /** Completes at once. */
    public static <T> Publisher<T> empty() {
        return Sources.valueless(output -> output.finish(null));
    }

    /** Never emits, and never ends. */
    public static <T> Publisher<T> never() {
        return Sources.valueless(_ -> {});
    }

    /** Fails at once. */
    public static <T> Publisher<T> error(Throwable failure) {
        notNull(failure, "failure");
        return Sources.valueless(output -> output.finish(failure));
    }

    /** Emits 0 this long after each subscription, and completes. */
    public static Publisher<Long> timer(Duration delay) {
        long nanos = nonNegativeNanos(delay, "delay");
        return Sources.defer(() -> Timing.timer(Environment.current(), nanos));
    }

    /**
     * Runs the block when the subscribers go from none to one; they share its publisher and the latest value. When the
     * last one leaves, or the publisher ends, the block's manager is cancelled, and the next subscriber starts afresh.
     *
     * <p>The fastest subscriber sets the pace, and one with no demand keeps the latest value. A subscriber's bug is
     * thrown at the emitter and spares the others. If the source is from another library, or a flow, it would drop them
     * all for that, so the bug goes to the uncaught-exception handler.
     */
    public static <T> Publisher<T> cold(
            Function<? super CancellableManager, ? extends Flow.Publisher<? extends T>> block) {
        return Sharing.cold(notNull(block, "block"));
    }

    /**
     * As {@link #cold}, but each {@link RefreshablePublisher#refresh} runs the block again, with a new manager and
     * {@code true} in place of {@code false}. Its publishers' errors are passed on; their completion is not.
     */
    public static <T> RefreshablePublisher<T> refreshable(
            BiFunction<? super CancellableManager, ? super Boolean, ? extends Flow.Publisher<? extends T>> block) {
        return new Sharing.Refreshable<>(notNull(block, "block"));
    }

    /**
     * For each subscriber, runs the block at once and after every period, and switches to its publisher. It never
     * completes; an error ends it.
     */
    public static <T> Publisher<T> repeat(Duration period, Supplier<? extends Flow.Publisher<? extends T>> block) {
        notNull(block, "block");
        return Ticker.every(positiveNanos(period, "period")).switchMap(_ -> block.get());
    }

    /** Gives any publisher of the JDK the processors of this package. */
    public static <T> Publisher<T> from(Flow.Publisher<? extends T> publisher) {
        return notNull(publisher, "publisher")::subscribe;
    }

    /** Passes on the values of all the publishers as they come, and completes when all have. */
    public static <T> Publisher<T> merge(Collection<? extends Flow.Publisher<? extends T>> publishers) {
        return Combining.merge(Arguments.copyOf(publishers, "publishers"));
    }

    /**
     * Once every publisher has a value, emits their latest values at each update. It completes when all have, or one
     * has without a value.
     */
    public static <T> Publisher<List<T>> combine(Collection<? extends Flow.Publisher<? extends T>> publishers) {
        return Combining.combine(Arguments.copyOf(publishers, "publishers"));
    }

    /**
     * One executor for the whole program that runs its tasks one at a time, in order, for {@link
     * Publisher#subscribeOn}.
     */
    public static Executor serialExecutor() {
        return SERIAL;
    }

    /** Collects the flow for each subscriber, as {@link dev.weft.flow.Flow#asPublisher()} does. */
    public static <T> Publisher<T> fromFlow(dev.weft.flow.Flow<? extends T> flow) {
        return from(notNull(flow, "flow").asPublisher());
    }

    /**
     * Emits the current value at once, on the subscribing thread, and then the changes, from a coroutine on {@code
     * DEFAULT}. A subscriber that is slow or has no demand skips to the latest. A {@code null} value becomes an error.
     */
    public static <T> Publisher<T> fromStateFlow(StateFlow<? extends T> state) {
        return States.publisherOf(notNull(state, "state"));
    }

    /**
     * A subject that begins with the state's value and follows it, as {@link #fromStateFlow} does, until the manager is
     * cancelled. Then it stays open with its last value. Setting the subject does not change the state.
     */
    public static <T> BehaviorSubject<T> behaviorSubjectOf(CancellableManager manager, StateFlow<? extends T> state) {
        return States.subjectOf(notNull(manager, "manager"), notNull(state, "state"));
    }
}
