package dev.weft.streams;

import static dev.weft.internal.util.Arguments.notNull;

import dev.weft.internal.util.WaitQueue;
import dev.weft.streams.internal.SerialLoop;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Flow.Subscriber;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A subject. One loop serves all its subscribers, and their list changes only in that loop.
 *
 * @param <T> the values
 */
abstract sealed class Multicast<T> extends SerialLoop implements Subject<T> {
    /** How many values a publish subject holds for a subscriber that has no demand. */
    static final int BACKLOG_LIMIT = 65_536;

    /** Guarded by the lock: the end has been accepted, though it may still be queued. */
    private boolean closed;

    // Confined to the loop.
    private final WaitQueue<BufferedSubscription<T>> outputs = new WaitQueue<>();
    /** Who takes the values for each subscription, quicker to go through; made anew at the first value after a change. */
    private Consumer<T> @Nullable [] audience;

    private boolean ended;
    private @Nullable Throwable error;

    /** Called under the lock when a value is accepted. */
    void accept(T value) {}

    /** Called in the loop before the subscribers get the value. */
    void remember(T value) {}

    /** Called in the loop for a subscriber that does not want the value now. */
    abstract void offer(BufferedSubscription<T> output, T value);

    /** Called in the loop for a new subscriber, unless the subject has failed. */
    void replay(BufferedSubscription<T> output) {}

    @Override
    public final void subscribe(Subscriber<? super T> subscriber) {
        var output = new Member(subscriber);
        if (output.open()) {
            execute(() -> admit(output));
        }
    }

    private final class Member extends BufferedSubscription<T> implements Consumer<T> {
        Member(Subscriber<? super T> subscriber) {
            super(Multicast.this, subscriber);
        }

        @Override
        public void accept(T value) {
            if (!pushIfWanted(value)) {
                offer(this, value);
            }
        }

        @Override
        void onEnd() {
            execute(() -> {
                outputs.remove(this);
                audience = null;
            });
        }
    }

    private void admit(BufferedSubscription<T> output) {
        if (output.hasEnded()) {
            return;
        }
        if (!ended) {
            outputs.add(output);
            audience = null;
        }
        if (error == null) {
            replay(output);
        } else {
            UndeliveredErrors.send(error, 1);
        }
        if (ended) {
            output.finish(error);
        }
    }

    @Override
    public final void setValue(T value) {
        if (!trySetValue(notNull(value, "value"))) {
            throw new IllegalStateException(
                    "The subject has completed or failed, so it takes no more values. Make a new one");
        }
    }

    final boolean trySetValue(T value) {
        lock();
        try {
            if (closed) {
                return false;
            }
            accept(value);
            if (!enterLocked()) {
                queueLocked(() -> deliver(value));
                return true;
            }
        } finally {
            unlock();
        }
        deliver(value);
        leave();
        return true;
    }

    private void deliver(T value) {
        remember(value);
        for (Consumer<T> taker : audience != null ? audience : listAudience()) {
            try {
                taker.accept(value);
            } catch (Throwable bug) {
                holdBack(bug);
            }
        }
    }

    @SuppressWarnings("unchecked") // a subscriber only consumes, and the array stays in this class
    private Consumer<T>[] listAudience() {
        List<Object> takers = new ArrayList<>();
        for (BufferedSubscription<T> output = outputs.peek(); output != null; output = outputs.behind(output)) {
            takers.add(output.subscriber() instanceof CallbackSubscriber<?> callbacks ? callbacks : output);
        }
        audience = (Consumer<T>[]) takers.toArray(new Consumer<?>[0]);
        return audience;
    }

    @Override
    public final boolean complete() {
        return close(null, output -> output.finish(null));
    }

    @Override
    public final boolean fail(Throwable failure) {
        return close(notNull(failure, "failure"), output -> output.finish(failure));
    }

    /** Ends every subscription because of a bug upstream. */
    final void abort(Throwable bug) {
        close(bug, output -> output.abortSubscriber(bug));
    }

    private boolean close(@Nullable Throwable failure, Consumer<BufferedSubscription<T>> ending) {
        lock();
        boolean first = !closed;
        closed = true;
        unlock();
        if (first) {
            execute(() -> end(failure, ending));
        }
        return first;
    }

    private void end(@Nullable Throwable failure, Consumer<BufferedSubscription<T>> ending) {
        ended = true;
        error = failure;
        if (failure != null) {
            UndeliveredErrors.send(failure, BufferedSubscription.count(outputs));
        }
        for (BufferedSubscription<T> output = outputs.poll(); output != null; output = outputs.poll()) {
            try {
                ending.accept(output);
            } catch (Throwable bug) {
                holdBack(bug);
            }
        }
    }

    @Override
    public final boolean hasSubscribers() {
        lock(); // whoever changed the list last has left the loop through this lock
        boolean any = !outputs.isEmpty();
        unlock();
        return any;
    }

    /** A publish subject. */
    static final class Forgetting<T> extends Multicast<T> {
        @Override
        void offer(BufferedSubscription<T> output, T value) {
            if (output.backlogSize() < BACKLOG_LIMIT) {
                output.push(value);
            } else {
                output.finishNow(new IllegalStateException("The subscriber fell " + BACKLOG_LIMIT
                        + " values behind a publish subject. Request more, or use a behavior subject or a flow"));
            }
        }
    }

    /** A behavior subject. */
    static final class Remembering<T> extends Multicast<T> implements BehaviorSubject<T> {
        /** Guarded by the lock. */
        private @Nullable T accepted;

        /** Confined to the loop. */
        private @Nullable T delivered;

        Remembering(@Nullable T initial) {
            accepted = initial;
            delivered = initial;
        }

        @Override
        public @Nullable T value() {
            lock();
            T value = accepted;
            unlock();
            return value;
        }

        @Override
        void accept(T value) {
            accepted = value;
        }

        @Override
        void remember(T value) {
            delivered = value;
        }

        @Override
        void offer(BufferedSubscription<T> output, T value) {
            output.pushLatest(value);
        }

        @Override
        void replay(BufferedSubscription<T> output) {
            if (delivered != null) {
                output.push(delivered);
            }
        }
    }
}
