package dev.weft.streams;

import static dev.weft.internal.util.Arguments.notNull;

import dev.weft.internal.util.Handles;
import dev.weft.internal.util.RingQueue;
import dev.weft.internal.util.WaitQueue;
import dev.weft.streams.internal.CallbackErrors;
import dev.weft.streams.internal.SerialLoop;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.concurrent.Flow.Subscriber;
import org.jspecify.annotations.Nullable;

/**
 * One subscription, seen from the publisher: it counts the demand, and holds values back while there is none. Every
 * publisher delivers through one.
 *
 * <p>{@link #request} and {@link #cancel} may come from any thread. The rest runs in the loop, so delivering a value
 * takes no atomic operation.
 *
 * @param <T> the values
 */
abstract class BufferedSubscription<T> extends WaitQueue.Place<BufferedSubscription<T>> implements Upstream {
    static final long UNBOUNDED = Long.MAX_VALUE;

    private static final VarHandle REQUESTED = Handles.field(MethodHandles.lookup(), "requested", long.class);
    private static final VarHandle SUBSCRIBER = Handles.field(MethodHandles.lookup(), "subscriber", Subscriber.class);
    private static final VarHandle ERROR = Handles.field(MethodHandles.lookup(), "error", Throwable.class);
    private static final VarHandle FLUSH_DUE = Handles.field(MethodHandles.lookup(), "flushDue", boolean.class);

    final SerialLoop loop;

    /** Taken away by whoever ends the subscription. */
    private volatile @Nullable Subscriber<? super T> subscriber;

    /** All that was ever requested. */
    private volatile long requested;

    /** The loop is going to look at the demand anyway. It starts out set, for requests from within onSubscribe. */
    private volatile boolean flushDue;

    /** The answer to a request below 1. Like demand, it waits until onSubscribe has returned. */
    private volatile @Nullable Throwable refusal;

    private long delivered;
    private @Nullable RingQueue<T> backlog;
    private boolean finishing;

    /** Waits behind the values. Taken away by whoever delivers it or ends the subscription. */
    private volatile @Nullable Throwable error;

    BufferedSubscription(SerialLoop loop, Subscriber<? super T> subscriber) {
        this.loop = loop;
        SUBSCRIBER.set(this, notNull(subscriber, "subscriber"));
        FLUSH_DUE.set(this, true);
    }

    /** Called once, on any thread, when the subscription ends in any way. */
    void onEnd() {}

    /** Called on the subscriber's thread when {@link #requested()} may have grown. */
    void onRequest() {}

    final long requested() {
        return requested;
    }

    /** Called in the loop when there is demand that the backlog does not meet. */
    void onDemand() {}

    /** Calls {@code onSubscribe}, before anything is pushed. Returns false if the subscriber has left already. */
    final boolean open() {
        Subscriber<? super T> target = subscriber;
        try {
            if (target != null) {
                target.onSubscribe(this);
            }
        } catch (Throwable bug) {
            CallbackErrors.runAfter(bug, this::cancel);
            throw bug;
        }
        flushDue = false;
        if (refusal != null) {
            flushSoon();
        }
        return subscriber != null;
    }

    @Override
    public final void request(long count) {
        if (count < 1) {
            refusal = badRequest(count);
            flushSoon();
            return;
        }
        long before;
        do {
            before = requested;
        } while (before != UNBOUNDED
                && !REQUESTED.compareAndSet(this, before, before + count < 0 ? UNBOUNDED : before + count));
        onRequest();
        if (before != UNBOUNDED) {
            flushSoon();
        }
    }

    private void flushSoon() {
        if (!flushDue && subscriber != null) {
            flushDue = true;
            loop.execute(this::flush);
        }
    }

    static <T> long count(WaitQueue<BufferedSubscription<T>> outputs) {
        long count = 0;
        for (BufferedSubscription<T> output = outputs.peek(); output != null; output = outputs.behind(output)) {
            count++;
        }
        return count;
    }

    static IllegalArgumentException badRequest(long count) {
        return new IllegalArgumentException(
                "request needs a count of at least 1, but got " + count + " (Reactive Streams rule 3.9)");
    }

    @Override
    public final void cancel() {
        if (takeSubscriber() != null) {
            onEnd();
        }
    }

    @SuppressWarnings("unchecked")
    private @Nullable Subscriber<? super T> takeSubscriber() {
        var taken =
                subscriber == null ? null : (Subscriber<? super T>) SUBSCRIBER.getAndSet(this, (Subscriber<?>) null);
        UndeliveredErrors.drop(takeError());
        return taken;
    }

    private @Nullable Throwable takeError() {
        return error == null ? null : (Throwable) ERROR.getAndSet(this, (Throwable) null);
    }

    /** The subscriber, until the subscription ends. */
    final @Nullable Subscriber<? super T> subscriber() {
        return subscriber;
    }

    final boolean hasEnded() {
        return subscriber == null;
    }

    @Override
    public final boolean isLive() {
        return !hasEnded();
    }

    @Override
    public final boolean handBack(Throwable bug) {
        boolean delivering = loop.isRunByCaller();
        if (delivering) {
            loop.holdBack(bug);
        }
        return delivering;
    }

    final boolean isUnbounded() {
        return requested == UNBOUNDED;
    }

    /** Whether a value pushed now would be delivered at once. */
    final boolean wantsMore() {
        return backlog == null && delivered < requested && subscriber != null && !finishing && refusal == null;
    }

    /** How many values have been requested and not yet delivered. */
    final long demand() {
        return requested - delivered;
    }

    final int backlogSize() {
        return backlog == null ? 0 : backlog.size();
    }

    final void dropBacklog() {
        backlog = null;
    }

    /** Delivers the value, now or when there is demand. If the subscriber throws, the subscription ends. */
    final void push(T value) {
        if (!pushIfWanted(value) && subscriber != null && !finishing) {
            backlog = backlog == null ? new RingQueue<>() : backlog;
            backlog.add(value);
        }
    }

    /** Delivers the value if that is possible at once, and returns whether it was. */
    final boolean pushIfWanted(T value) {
        Subscriber<? super T> target = subscriber;
        if (target == null || finishing || backlog != null || delivered >= requested) {
            return false;
        }
        deliver(target, value);
        return true;
    }

    /** As {@link #push}, but the value replaces any that still waits. */
    final void pushLatest(T value) {
        if (backlog != null && !finishing) {
            deliverBacklog(); // what has been requested is owed, even if the flush for it is still queued
            dropBacklog();
        }
        push(value);
    }

    private void deliver(Subscriber<? super T> target, T value) {
        delivered++;
        try {
            target.onNext(value);
        } catch (Throwable bug) {
            CallbackErrors.runAfter(bug, this::cancel);
            throw bug;
        }
    }

    private void deliverBacklog() {
        for (var target = subscriber; target != null && backlog != null && delivered < requested; target = subscriber) {
            T value = backlog.remove();
            backlog = backlog.isEmpty() ? null : backlog;
            deliver(target, value);
        }
    }

    private void flush() {
        flushDue = false;
        if (refusal != null) {
            finishNow(refusal);
            return;
        }
        deliverBacklog();
        if (finishing && backlog == null) {
            deliverEnd();
        } else if (wantsMore()) {
            onDemand();
        }
    }

    /** Completes, or fails if there is an error, after the backlog. */
    final void finish(@Nullable Throwable failure) {
        if (finishing) {
            UndeliveredErrors.drop(failure);
            return;
        }
        finishing = true;
        if (failure != null) {
            holdError(failure);
        }
        if (backlog == null) {
            deliverEnd();
        }
    }

    /** Whether its end is settled, though it may still wait behind the backlog. */
    final boolean isFinishing() {
        return finishing || hasEnded();
    }

    /** Keeps an error for {@link #finish} to end with. It is reported if the subscription ends first. */
    final void holdError(Throwable failure) {
        UndeliveredErrors.drop((Throwable) ERROR.getAndSet(this, failure));
        if (hasEnded()) {
            UndeliveredErrors.drop(takeError());
        }
    }

    private void deliverEnd() {
        Throwable failure = takeError();
        if (!finishNow(failure)) {
            UndeliveredErrors.drop(failure);
        }
    }

    /** As {@link #finish}, but drops the backlog. Returns false if the subscription had ended. */
    final boolean finishNow(@Nullable Throwable failure) {
        backlog = null;
        Subscriber<? super T> target = takeSubscriber();
        if (target != null) {
            endWith(() -> {
                if (failure == null) {
                    target.onComplete();
                } else {
                    target.onError(failure);
                }
            });
        }
        return target != null;
    }

    /** Ends the subscription because of a bug upstream. */
    final void abortSubscriber(Throwable bug) {
        Subscriber<? super T> target = takeSubscriber();
        if (target != null) {
            endWith(() -> Abortable.abort(target, bug));
        }
    }

    private void endWith(Runnable lastSignal) {
        try {
            onEnd();
        } catch (Throwable bug) {
            loop.holdBack(bug);
        }
        lastSignal.run();
    }

    /** Deals, in the loop, with what a user's lambda threw: an error for the subscriber, or a bug for the emitter. */
    final void onThrown(Throwable thrown) {
        if (thrown instanceof StreamsProcessorException && !hasEnded()) {
            finish(thrown);
        } else {
            loop.holdBack(thrown);
            abortSubscriber(thrown);
        }
    }
}
