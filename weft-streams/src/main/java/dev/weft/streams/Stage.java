package dev.weft.streams;

import static dev.weft.internal.util.Arguments.notNull;

import dev.weft.streams.internal.CallbackErrors;
import java.util.Objects;
import java.util.concurrent.Flow.Subscriber;
import java.util.concurrent.Flow.Subscription;
import org.jspecify.annotations.Nullable;

/**
 * A processor that gives at most one value for each that it gets, at once. Its upstream's signals are serial already
 * and its demand is its subscriber's, so it needs no loop and no buffer.
 *
 * @param <T> the values it gets
 * @param <R> the values it gives
 */
abstract class Stage<T, R> implements Subscriber<T>, Upstream, Abortable {
    final Subscriber<? super R> downstream;

    /** It has ended, or its subscriber has cancelled. */
    volatile boolean done;

    private @Nullable Subscription upstream;
    private boolean unbounded;

    Stage(Subscriber<? super R> downstream) {
        this.downstream = notNull(downstream, "subscriber");
    }

    /** Called, perhaps more than once and on any thread, when the subscription ends. */
    void onEnd() {}

    @Override
    public final void onSubscribe(Subscription subscription) {
        if (upstream != null) {
            subscription.cancel();
        } else {
            upstream = subscription;
            downstream.onSubscribe(this);
        }
    }

    @Override
    public void request(long count) {
        if (count == BufferedSubscription.UNBOUNDED) {
            unbounded = true;
        }
        Objects.requireNonNull(upstream).request(count);
    }

    @Override
    public final boolean handBack(Throwable bug) {
        return upstream instanceof Upstream own && own.handBack(bug);
    }

    @Override
    public final boolean isLive() {
        return !done && upstream instanceof Upstream own && own.isLive();
    }

    /** Asks for a value in place of one that was not passed on. */
    final void skipped() {
        if (!unbounded) {
            Objects.requireNonNull(upstream).request(1);
        }
    }

    @Override
    public final void cancel() {
        done = true;
        cancelUpstream();
    }

    private void cancelUpstream() {
        CallbackErrors.runBoth(Objects.requireNonNull(upstream)::cancel, this::onEnd);
    }

    @Override
    public final void onError(Throwable failure) {
        if (!end(() -> downstream.onError(failure))) {
            UndeliveredErrors.drop(failure);
        }
    }

    @Override
    public final void onComplete() {
        end(downstream::onComplete);
    }

    @Override
    public final void abort(Throwable bug) {
        end(() -> Abortable.abort(downstream, bug));
    }

    /** Returns false if it had ended. */
    private boolean end(Runnable lastSignal) {
        if (done) {
            return false;
        }
        done = true;
        CallbackErrors.runBoth(this::onEnd, lastSignal);
        return true;
    }

    final void completeEarly() {
        CallbackErrors.runBoth(this::cancelUpstream, this::onComplete);
    }

    /** Deals with what the user's lambda threw: an error for the subscriber, or a bug for the emitter. */
    final void onThrown(Throwable thrown) {
        boolean isError = thrown instanceof StreamsProcessorException && !done;
        Throwable bug = isError ? null : thrown;
        try {
            cancelUpstream();
        } catch (Throwable inCleanup) {
            bug = CallbackErrors.add(bug, inCleanup);
        }
        try {
            if (isError) {
                onError(thrown);
            } else {
                abort(thrown);
            }
        } catch (Throwable inLastSignal) {
            bug = CallbackErrors.add(bug, inLastSignal);
        }
        CallbackErrors.throwIfAny(bug);
    }
}
