package dev.weft.flow.internal.publisher;

import static dev.weft.internal.util.Arguments.notNull;

import dev.weft.Action;
import dev.weft.CancelledError;
import dev.weft.CompletableDeferred;
import dev.weft.Coroutines;
import dev.weft.channel.Channel;
import dev.weft.channel.Overflow;
import dev.weft.flow.DiscardHook;
import dev.weft.flow.Flow;
import dev.weft.flow.internal.Sink;
import dev.weft.flow.internal.Unwanted;
import dev.weft.flow.internal.sequential.ResourceFlow;
import dev.weft.internal.kernel.job.CancellationEffects;
import dev.weft.internal.kernel.job.Failures;
import dev.weft.internal.kernel.job.JobNode;
import dev.weft.internal.kernel.runner.CoroutineRunner;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.Flow.Publisher;
import java.util.concurrent.Flow.Subscriber;
import java.util.concurrent.Flow.Subscription;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * One collection of a publisher. The publisher never waits for room: the demand bounds the buffer, or else it drops.
 *
 * @param <T> the values
 */
final class PublisherCollector<T extends @Nullable Object> implements Subscriber<T> {
    private static final long UNBOUNDED = Long.MAX_VALUE;

    private record Outcome(@Nullable Throwable failure) {}

    /** Where values go that nobody will collect: to the subscription, if that is a {@link DiscardHook}. */
    static final class Discarded {
        private volatile @Nullable DiscardHook hook;

        void add(@Nullable Object value) {
            DiscardHook known = hook;
            if (known != null && value != null) {
                Failures.guarded(() -> known.discard(value));
            }
        }
    }

    private final Channel<T> buffer;
    private final Discarded discarded;

    /** The first request. */
    private final long prefetch;

    /** Each later one, made when that many values have been collected. */
    private final long batch;

    /** Asked for, and not sent yet. */
    private final AtomicLong outstanding = new AtomicLong();

    /** Completed when the first request has returned, which a later one must not overlap. */
    private final CompletableDeferred<Subscription> opened = CompletableDeferred.create();

    /** Emptied by whoever cancels it, and when the publisher has ended. */
    private final AtomicReference<@Nullable Subscription> subscription = new AtomicReference<>();

    private final AtomicBoolean subscribed = new AtomicBoolean();

    /** Set once, before the buffer is closed. */
    private final AtomicReference<@Nullable Outcome> outcome = new AtomicReference<>();

    /** Set by whoever throws or reports the failure. */
    private final AtomicBoolean failureTaken = new AtomicBoolean();

    /** Its exception handler gets the failures that the collector cannot be given. */
    private final @Nullable JobNode collector;

    /** Set before the subscription is cancelled from this side. */
    private volatile boolean cancelled;

    PublisherCollector(int capacity, Overflow overflow) {
        this(capacity, overflow, new Discarded());
    }

    /** A subscriber for the calling coroutine, with a buffer as {@link Flow#buffer(int, Overflow)} describes it. */
    PublisherCollector(int capacity, Overflow overflow, Discarded discarded) {
        CoroutineRunner runner = CoroutineRunner.current();
        boolean drops = overflow != Overflow.SUSPEND;
        this.collector = runner == null ? null : runner.scope();
        this.discarded = discarded;
        this.buffer = Channel.<T>buffered(drops ? capacity : Integer.MAX_VALUE, overflow, discarded::add);
        this.prefetch = drops || capacity == Integer.MAX_VALUE ? UNBOUNDED : Math.max(1, capacity);
        this.batch = prefetch == UNBOUNDED ? UNBOUNDED : prefetch - prefetch / 4;
    }

    /** A cancelled caller subscribes too, and cancels without a request: the publisher may hold a connection. */
    void subscribeTo(Publisher<? extends T> publisher) {
        if (!Coroutines.isActive()) {
            abandon();
            Unwanted.refuse();
        }
        callPublisher(() -> publisher.subscribe(this));
    }

    /** Gives the values to the sink, and ends as the publisher did. {@code onRoom} must lead to a {@link #requestBatch}. */
    void drainTo(Sink<T> sink, Runnable onRoom) throws Exception {
        CoroutineRunner runner = CoroutineRunner.current();
        long taken = 0;
        for (T value : buffer) {
            try {
                CoroutineRunner.checkActive(runner);
            } catch (RuntimeException | Error cancellation) {
                discarded.add(value);
                throw cancellation;
            }
            sink.accept(value);
            if (++taken == batch && outcome.get() == null) {
                taken = 0;
                onRoom.run();
            }
        }
        CoroutineRunner.checkActive(runner);
        CoroutineRunner.ensureNotDoomed();
        Throwable thrown = takeFailure();
        if (thrown instanceof CancelledError) { // thrown as it is, it would end the collector in silence
            thrown = new CancellationException("The publisher was cancelled").initCause(thrown);
        }
        if (thrown != null) {
            throw Failures.unchecked(thrown);
        }
    }

    void requestBatch() {
        request(opened.await(), batch);
    }

    private void request(Subscription from, long count) {
        outstanding.addAndGet(count);
        callPublisher(() -> from.request(count));
    }

    /** What a publisher throws comes after its values too. It may have signalled the same exception already. */
    private void callPublisher(Runnable call) {
        try {
            call.run();
        } catch (CancelledError cancellation) {
            throw cancellation;
        } catch (RuntimeException | Error thrown) {
            fail(thrown);
        }
    }

    @SuppressWarnings("ReferenceEquality")
    private void fail(Throwable thrown) {
        if ((cancelled || isCollectorCancelled()) && CancellationEffects.include(thrown)) {
            end(stopped());
        } else if (!end(thrown) && thrown != failure()) {
            report(thrown);
        }
    }

    private boolean isCollectorCancelled() {
        return collector != null && collector.isCancelled();
    }

    private static CancellationException stopped() {
        return new CancellationException("The coroutine that subscribed to the publisher was cancelled");
    }

    private @Nullable Throwable takeFailure() {
        return failureTaken.getAndSet(true) ? null : failure();
    }

    private @Nullable Throwable failure() {
        Outcome ended = outcome.get();
        return ended == null ? null : ended.failure();
    }

    /** A publisher that merely confirms the cancellation has not failed. */
    private void report(@Nullable Throwable thrown) {
        if (thrown != null && !(thrown instanceof CancellationException || thrown instanceof CancelledError)) {
            Failures.report(collector, thrown);
        }
    }

    @Override
    public void onSubscribe(Subscription offered) {
        notNull(offered, "subscription");
        if (subscribed.getAndSet(true)) {
            offered.cancel();
            return;
        }
        discarded.hook = offered instanceof DiscardHook hook ? hook : null;
        subscription.set(offered);
        if (outcome.get() != null) {
            cancel();
            return;
        }
        try {
            request(offered, prefetch);
        } finally {
            opened.complete(offered);
        }
    }

    @Override
    @SuppressWarnings("NullAway") // a publisher from outside may break its contract
    public void onNext(T value) {
        if (value == null) {
            var refusal = new NullPointerException("The publisher sent null, which Reactive Streams rule 2.13 forbids");
            end(refusal);
            throw refusal;
        }
        boolean requested = outstanding.decrementAndGet() >= 0;
        if (!requested || !buffer.trySend(value)) {
            discarded.add(value);
        }
        if (!requested) {
            end(new IllegalStateException("The publisher sent more values than were requested, which Reactive Streams "
                    + "rule 1.1 forbids. For a source that cannot hold back, use callbackFlow"));
            cancel();
        } else if (isCollectorCancelled()) { // it may be unable to leave until this publisher returns from request
            abandon();
        }
    }

    @Override
    public void onError(Throwable thrown) {
        subscription.set(null);
        fail(Objects.requireNonNullElseGet(thrown, () -> new NullPointerException("The publisher failed with null")));
        notNull(thrown, "failure");
    }

    @Override
    public void onComplete() {
        subscription.set(null);
        end(null);
    }

    private boolean end(@Nullable Throwable cause) {
        boolean first = outcome.compareAndSet(null, new Outcome(cause));
        if (first) {
            buffer.close();
        }
        return first;
    }

    /** No more requests will be made. A collector that is still there must not take that for the publisher's end. */
    void abandon() {
        if (outcome.get() == null) {
            end(stopped());
        }
        cancel();
    }

    /** Runs the collector's side, and then closes. */
    void use(Action<?> collecting) throws Exception {
        try {
            collecting.run();
        } catch (Throwable first) {
            ResourceFlow.closeAfter(first, this::close);
            throw first;
        }
        close();
    }

    /** The collector is leaving, perhaps before it has reached a failure. */
    private void close() {
        try {
            cancel();
        } finally {
            buffer.cancel();
            report(takeFailure());
        }
    }

    /** Cancels the subscription, now or when it comes. That runs the publisher's cleanup, which must not be cut short. */
    private void cancel() {
        cancelled = true;
        end(null);
        Subscription live = subscription.getAndSet(null);
        if (live != null) {
            Coroutines.nonCancellable(live::cancel);
        }
    }
}
