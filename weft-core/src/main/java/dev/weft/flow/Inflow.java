package dev.weft.flow;

import static dev.weft.internal.Arguments.notNull;

import dev.weft.CancelledError;
import dev.weft.CompletableDeferred;
import dev.weft.channel.Channel;
import dev.weft.internal.Failures;
import dev.weft.internal.Strand;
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
final class Inflow<T> implements Subscriber<T>, AutoCloseable {
    private static final int PREFETCH = 64;
    private static final int BATCH = 48;

    private final Channel<T> buffer = Channel.unlimited();

    /** Asked for, and not sent yet. */
    private final AtomicLong outstanding = new AtomicLong();

    /** Completed when the first request has returned, which a later one must not overlap. */
    private final CompletableDeferred<Subscription> opened = CompletableDeferred.create();

    /** Emptied by whoever cancels it, and when the publisher has ended. */
    private final AtomicReference<@Nullable Subscription> subscription = new AtomicReference<>();

    private final AtomicBoolean subscribed = new AtomicBoolean();
    private final AtomicBoolean ended = new AtomicBoolean();

    /** Written before the buffer is closed. */
    private volatile @Nullable Throwable failure;

    private Inflow() {}

    static <T> Flow<T> from(Publisher<? extends T> publisher) {
        return BaseFlow.<T>cold(sink -> {
            Strand.checkActive();
            try (var inflow = new Inflow<T>()) {
                inflow.callPublisher(() -> publisher.subscribe(inflow));
                inflow.drainTo(sink);
            }
        });
    }

    private void drainTo(Sink<T> sink) throws Exception {
        Strand strand = Strand.current();
        int taken = 0;
        for (T value : buffer) {
            Strand.checkActive(strand);
            sink.accept(value);
            if (++taken == BATCH && !ended.get()) {
                taken = 0;
                request(opened.await(), BATCH);
            }
        }
        Strand.checkActive(strand);
        Throwable thrown = failure;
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
    @SuppressWarnings("ReferenceEquality")
    private void callPublisher(Runnable call) {
        try {
            call.run();
        } catch (RuntimeException thrown) {
            if (!end(thrown) && thrown != failure) {
                Failures.report(null, thrown);
            }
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
        if (ended.get()) {
            close();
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
            close();
        }
    }

    @Override
    public void onError(Throwable thrown) {
        subscription.set(null);
        end(Objects.requireNonNullElseGet(thrown, () -> new NullPointerException("The publisher failed with null")));
        notNull(thrown, "failure");
    }

    @Override
    public void onComplete() {
        subscription.set(null);
        end(null);
    }

    private boolean end(@Nullable Throwable cause) {
        boolean first = !ended.getAndSet(true);
        if (first) {
            failure = cause;
            buffer.close();
        }
        return first;
    }

    /** Cancels the subscription, now or when it comes. */
    @Override
    public void close() {
        end(null);
        Subscription live = subscription.getAndSet(null);
        if (live != null) {
            live.cancel();
        }
    }
}
