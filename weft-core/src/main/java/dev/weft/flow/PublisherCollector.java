package dev.weft.flow;

import static dev.weft.internal.util.Arguments.notNull;

import dev.weft.CancelledError;
import dev.weft.CompletableDeferred;
import dev.weft.channel.Channel;
import dev.weft.internal.kernel.Failures;
import dev.weft.internal.kernel.JobNode;
import dev.weft.internal.kernel.Strand;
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
 * One collection of a publisher. Only the demand bounds the buffer, so the publisher never waits for room.
 *
 * @param <T> the values
 */
final class PublisherCollector<T> implements Subscriber<T>, AutoCloseable {
    private static final int PREFETCH = 64;
    private static final int BATCH = 48;

    private record Outcome(@Nullable Throwable failure) {}

    private final Channel<T> buffer = Channel.unlimited();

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

    private PublisherCollector(@Nullable JobNode collector) {
        this.collector = collector;
    }

    static <T> Flow<T> from(Publisher<? extends T> publisher) {
        return BaseFlow.<T>cold(sink -> {
            Strand strand = Strand.checkActive();
            try (var subscriber = new PublisherCollector<T>(strand == null ? null : strand.scope())) {
                subscriber.callPublisher(() -> publisher.subscribe(subscriber));
                subscriber.drainTo(sink);
            }
        });
    }

    private void drainTo(Sink<T> sink) throws Exception {
        Strand strand = Strand.current();
        int taken = 0;
        for (T value : buffer) {
            Strand.checkActive(strand);
            sink.accept(value);
            if (++taken == BATCH && outcome.get() == null) {
                taken = 0;
                request(opened.await(), BATCH);
            }
        }
        Strand.checkActive(strand);
        Throwable thrown = takeFailure();
        if (thrown instanceof CancelledError) { // thrown as it is, it would end the collector in silence
            thrown = new CancellationException("The publisher was cancelled").initCause(thrown);
        }
        if (thrown != null) {
            throw Failures.unchecked(thrown);
        }
    }

    private void request(Subscription from, int count) {
        outstanding.addAndGet(count);
        callPublisher(() -> from.request(count));
    }

    /** What a publisher throws comes after its values too. It may have signalled the same exception already. */
    private void callPublisher(Runnable call) {
        try {
            call.run();
        } catch (RuntimeException thrown) {
            fail(thrown);
        }
    }

    @SuppressWarnings("ReferenceEquality")
    private void fail(Throwable thrown) {
        if (!end(thrown) && thrown != failure()) {
            report(thrown);
        }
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
        subscription.set(offered);
        if (outcome.get() != null) {
            cancel();
            return;
        }
        try {
            request(offered, PREFETCH);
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
        if (outstanding.decrementAndGet() >= 0) {
            buffer.trySend(value);
        } else {
            end(new IllegalStateException("The publisher sent more values than were requested, which Reactive Streams "
                    + "rule 1.1 forbids. For a source that cannot hold back, use callbackFlow"));
            cancel();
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

    /** The collector is leaving, perhaps before it has reached a failure. */
    @Override
    public void close() {
        try {
            cancel();
        } finally {
            report(takeFailure());
        }
    }

    /** Cancels the subscription, now or when it comes. */
    private void cancel() {
        end(null);
        Subscription live = subscription.getAndSet(null);
        if (live != null) {
            live.cancel();
        }
    }
}
