package dev.weft.test;

import static dev.weft.Coroutines.coroutineScope;
import static dev.weft.Coroutines.delay;
import static dev.weft.Coroutines.isActive;
import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.yieldNow;
import static dev.weft.channel.Select.onReceiveCatching;
import static dev.weft.internal.util.Arguments.atLeast;
import static dev.weft.internal.util.Arguments.notNull;
import static dev.weft.internal.util.Arguments.positiveNanos;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.weft.Dispatchers;
import dev.weft.Job;
import dev.weft.Start;
import dev.weft.ThrowingConsumer;
import dev.weft.annotation.Waits;
import dev.weft.channel.Channel;
import dev.weft.channel.ChannelResult;
import dev.weft.channel.Select;
import dev.weft.flow.Flow;
import dev.weft.internal.kernel.job.Failures;
import dev.weft.internal.kernel.runner.CoroutineRunner;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * Checks a flow event by event: its items, and then its completion or failure. It works inside {@link
 * TestCoroutines#runTest} and outside.
 *
 * <p>An event that is wrong, missing or left over is an {@link AssertionError} that says what came instead. If that
 * was a failure, it is the error's cause.
 *
 * @param <T> the items
 */
public final class FlowProbe<T extends @Nullable Object> {
    private static final Duration DEFAULT_LIMIT = Duration.ofSeconds(10);

    /** Enough for the flow not to notice the probe, yet an endless flow is held back before it fills the heap. */
    private static final int BACKLOG = 10_000;

    private static final int EVENTS_SHOWN = 10;

    private final Channel<Event<T>> events;
    private final Job collector;
    private final Duration limit;

    /** The flow's failure, until the block has been given it or has chosen to ignore it. */
    private final AtomicReference<@Nullable Throwable> unseen;

    private FlowProbe(
            Channel<Event<T>> events, Job collector, Duration limit, AtomicReference<@Nullable Throwable> unseen) {
        this.events = events;
        this.collector = collector;
        this.limit = limit;
        this.unseen = unseen;
    }

    /**
     * Subscribes to the flow, runs the block, and then cancels the collection and waits for its cleanup. The flow may
     * run 10,000 events ahead of the block. Each await gives up after 10 seconds of real time; virtual time is free.
     *
     * @throws AssertionError if events have arrived that the block did not consume
     */
    @Waits
    public static <T extends @Nullable Object, X extends Exception> void test(
            Flow<T> flow, ThrowingConsumer<FlowProbe<T>, X> block) throws X {
        test(flow, DEFAULT_LIMIT, block);
    }

    /** As {@link #test(Flow, ThrowingConsumer)}, with another limit of real time for each await. */
    @Waits
    public static <T extends @Nullable Object, X extends Exception> void test(
            Flow<T> flow, Duration limit, ThrowingConsumer<FlowProbe<T>, X> block) throws X {
        notNull(flow, "flow");
        positiveNanos(limit, "limit");
        notNull(block, "block");
        var unseen = new AtomicReference<@Nullable Throwable>();
        try {
            coroutineScope(() -> {
                Channel<Event<T>> events = Channel.buffered(BACKLOG);
                // Unconfined, the collector takes each value as it is emitted, before a hot flow can replace it.
                Job collector = launch(Dispatchers.UNCONFINED, Start.UNDISPATCHED, () -> record(flow, events, unseen));
                letOthersRun();
                var probe = new FlowProbe<T>(events, collector, limit, unseen);
                coroutineScope(() -> block.accept(probe));
                probe.finish();
            });
        } catch (Throwable thrown) {
            if (unseen.get() instanceof Throwable failure) {
                Failures.keepUnder(thrown, failure);
            }
            throw thrown;
        }
    }

    /** Waits for the next event, which must be an item, and returns it. */
    @Waits
    public T awaitItem() {
        Event<T> event = next("an item");
        if (event instanceof Event.Item<T> item) {
            return item.value();
        }
        throw unexpected("an item", event);
    }

    /** Waits for this many items, and discards them. */
    @Waits
    public void skipItems(int count) {
        for (int left = atLeast(0, count, "count"); left > 0; left--) {
            awaitItem();
        }
    }

    /** Waits for the next event, which must be the flow's completion. */
    @Waits
    public void awaitComplete() {
        Event<T> event = next("completion");
        if (!(event instanceof Event.Completion)) {
            throw unexpected("completion", event);
        }
    }

    /** Waits for the next event, which must be a failure, and returns the original, not a wrapper. */
    @Waits
    public Throwable awaitFailure() {
        Event<T> event = next("a failure");
        if (event instanceof Event.Failure<T> failure) {
            return failure.cause();
        }
        throw unexpected("a failure", event);
    }

    /**
     * Lets the coroutines that are ready run, and then checks that no event has arrived. Outside virtual time it only
     * yields, and cannot wait for other threads: use {@link #expectSilence} there.
     */
    @Waits
    public void expectNoEvents() {
        letOthersRun();
        expectNothing("no events");
    }

    /** Lets this much time pass, in which no event may arrive. One that is due exactly at the end is not too early. */
    @Waits
    public void expectSilence(Duration duration) {
        positiveNanos(duration, "duration");
        if (inVirtualTime()) {
            TestCoroutines.advanceTimeBy(duration);
        } else {
            delay(duration);
        }
        expectNothing("silence for " + duration);
    }

    /** Cancels the collection, waits for its cleanup, and discards the events that were not consumed. */
    @Waits
    public void cancelAndIgnoreRemaining() {
        var _ = stop();
        unseen.set(null);
    }

    private static <T extends @Nullable Object> void record(
            Flow<T> flow, Channel<Event<T>> events, AtomicReference<@Nullable Throwable> unseen) {
        Event<T> end = new Event.Completion<>();
        try {
            flow.collect(value -> events.send(new Event.Item<>(value)));
        } catch (Throwable thrown) {
            if (!isActive()) {
                throw thrown; // Nobody awaits events any more, so a failed cleanup has to fail the test.
            }
            end = new Event.Failure<>(Failures.original(thrown));
            unseen.set(end.cause());
        }
        events.send(end);
        events.close();
    }

    private Event<T> next(String expected) {
        return switch (receiveWithinLimit()) {
            case ChannelResult.Value<Event<T>> received -> seen(received.value());
            case ChannelResult.Empty<Event<T>> _ ->
                throw new AssertionError("Expected " + expected + ", but nothing came in " + limit + " of real time");
            case ChannelResult.Closed<Event<T>> _ ->
                throw new AssertionError("Expected " + expected + ", but the collection had already ended");
        };
    }

    /** The alarm is the JDK's, because a timeout of Weft's would follow the virtual clock. */
    private ChannelResult<Event<T>> receiveWithinLimit() {
        Channel<Boolean> expiry = Channel.rendezvous();
        var alarm = new CompletableFuture<Boolean>();
        var _ = alarm.completeOnTimeout(true, NANOSECONDS.convert(limit), NANOSECONDS)
                .thenRun(expiry::close);
        try {
            return Select.<ChannelResult<Event<T>>>select(
                    onReceiveCatching(events, received -> received),
                    onReceiveCatching(expiry, _ -> new ChannelResult.Empty<Event<T>>()));
        } finally {
            alarm.cancel(false);
        }
    }

    private void expectNothing(String expected) {
        if (events.tryReceive() instanceof ChannelResult.Value<Event<T>> received) {
            throw unexpected(expected, seen(received.value()));
        }
    }

    private Event<T> seen(Event<T> event) {
        if (event instanceof Event.Failure) {
            unseen.set(null);
        }
        return event;
    }

    private void finish() {
        letOthersRun();
        List<Event<T>> left = stop();
        if (unseen.getAndSet(null) instanceof Throwable failure
                && (left.isEmpty() || left.getLast().cause() == null)) {
            left.add(new Event.Failure<>(failure)); // the collector was stopped before it could queue it
        }
        if (!left.isEmpty()) {
            String more = left.size() > EVENTS_SHOWN ? " and " + (left.size() - EVENTS_SHOWN) + " more" : "";
            throw new AssertionError(
                    "Unconsumed events: " + left.stream().limit(EVENTS_SHOWN).toList() + more
                            + ". Await them, or call cancelAndIgnoreRemaining",
                    left.getLast().cause());
        }
    }

    /** Ends the collection, and returns the events that were not consumed. */
    private List<Event<T>> stop() {
        collector.cancel();
        collector.join();
        events.close();
        var left = new ArrayList<Event<T>>();
        events.forEach(left::add);
        return left;
    }

    private static AssertionError unexpected(String expected, Event<?> event) {
        return new AssertionError("Expected " + expected + ", but got " + event, event.cause());
    }

    private static void letOthersRun() {
        if (inVirtualTime()) {
            TestCoroutines.runCurrent();
        } else {
            yieldNow();
        }
    }

    private static boolean inVirtualTime() {
        return CoroutineRunner.currentContext().environment() instanceof TestEnvironment.Virtual;
    }

    private sealed interface Event<T extends @Nullable Object> {
        default @Nullable Throwable cause() {
            return null;
        }

        record Item<T extends @Nullable Object>(T value) implements Event<T> {
            @Override
            public String toString() {
                return "item " + value;
            }
        }

        record Completion<T extends @Nullable Object>() implements Event<T> {
            @Override
            public String toString() {
                return "completion";
            }
        }

        record Failure<T extends @Nullable Object>(Throwable cause) implements Event<T> {
            @Override
            public String toString() {
                return "failure " + cause;
            }
        }
    }
}
