package dev.weft.streams;

import static dev.weft.internal.util.Arguments.notNull;

import dev.weft.internal.kernel.job.Failures;
import dev.weft.internal.util.RingQueue;
import dev.weft.streams.internal.CallbackErrors;
import dev.weft.streams.internal.SerialLoop;
import java.util.Objects;
import java.util.concurrent.Flow;
import java.util.concurrent.Flow.Subscriber;
import java.util.concurrent.Flow.Subscription;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A processor whose signals come from several places: other publishers, timers, or its subscriber's requests. They meet
 * in its loop, and leave through its subscription.
 *
 * <p>Unbounded demand is passed on as it is. Otherwise each input is asked for one value at a time, while the subscriber
 * wants more. Inputs are subscribed outside the loop wherever possible, as one that emits at once would only fill its queue.
 *
 * @param <R> the values it gives
 */
abstract class LoopProcessor<R> extends BufferedSubscription<R> {
    /** Cancels the inputs and the timers at once, even while the loop is busy. */
    final CancellableManager parts = new CancellableManager();

    /** Paced inputs that have not been asked for their next value. Confined to the loop. */
    private @Nullable RingQueue<Input<?>> hungry;

    /** Other subscribers' bugs that came out of subscribing, kept until the step is over. Written under the lock. */
    private volatile @Nullable Throwable strayBug;

    LoopProcessor(Subscriber<? super R> subscriber) {
        this(new SerialLoop(), subscriber);
    }

    LoopProcessor(SerialLoop loop, Subscriber<? super R> subscriber) {
        super(loop, subscriber);
    }

    /** Subscribes to the inputs. */
    abstract void start();

    /** How many values it has taken and is going to push later. They have a claim on the demand. */
    int valuesInHand() {
        return 0;
    }

    final void begin() {
        if (open()) {
            outsideLoop(this::start);
        }
    }

    /** Runs a step that calls a user's lambda or subscribes, and must not be in the loop. */
    final void outsideLoop(Runnable step) {
        try {
            step.run();
        } catch (Throwable thrown) {
            Throwable stray = takeStrayBug();
            loop.execute(() -> {
                if (stray != null) {
                    loop.holdBack(stray);
                }
                failWith(thrown);
            });
        }
        CallbackErrors.throwIfAny(takeStrayBug());
    }

    private void keepStrayBug(Throwable bug) {
        loop.lock();
        Throwable earlier = strayBug;
        strayBug = earlier == null ? bug : earlier;
        loop.unlock();
        if (earlier != null) {
            CallbackErrors.add(earlier, bug);
        }
    }

    private @Nullable Throwable takeStrayBug() {
        if (strayBug == null) {
            return null;
        }
        loop.lock();
        Throwable bug = strayBug;
        strayBug = null;
        loop.unlock();
        return bug;
    }

    final void failWith(Throwable thrown) {
        CallbackErrors.runBoth(parts::cancel, () -> onThrown(thrown));
    }

    /** Stops the inputs, and ends after the backlog. */
    final void end(@Nullable Throwable failure) {
        CallbackErrors.runBoth(parts::cancel, () -> finish(failure));
    }

    @Override
    final void onEnd() {
        parts.cancel();
    }

    @Override
    final void onDemand() {
        while (hungry != null && !hungry.isEmpty() && wantsMore() && demand() > valuesInHand()) {
            hungry.remove().askForOne();
        }
    }

    /** An input whose values, error and completion are the processor's. */
    class Through extends Input<R> {
        @Override
        void next(R value) {
            push(value);
        }
    }

    /**
     * An input that only steers the processor: it takes everything, and hands each value to a step outside the loop.
     *
     * @param <T> the values it gets
     */
    class Steering<T> extends Input<T> {
        private final Consumer<T> step;

        Steering(Consumer<T> step) {
            this.step = step;
        }

        @Override
        final boolean isGreedy() {
            return true;
        }

        @Override
        final void receive(T value) {
            next(value);
        }

        @Override
        final void next(T value) {
            if (!parts.isCancelled()) {
                outsideLoop(() -> step.accept(value));
            }
        }
    }

    /**
     * One subscription of the processor to a publisher. Its signals arrive in the loop, unless it has been dropped.
     *
     * @param <T> the values it gets
     */
    abstract class Input<T> extends CancellableManager.Child implements Subscriber<T>, Abortable {
        private volatile @Nullable Subscription subscription;
        private volatile boolean dropped;
        private boolean paced;

        /** It has had its last signal. It is read only by the thread whose call has just thrown. */
        private boolean left;

        abstract void next(T value);

        void completed() {
            end(null);
        }

        void failed(Throwable failure) {
            end(failure);
        }

        /** Whether it takes everything, whatever the subscriber's demand, as its values are not the processor's. */
        boolean isGreedy() {
            return false;
        }

        /** Whether to ask for another value after the present one. If not, {@link #becomeHungry} must follow later. */
        boolean wantsAnother() {
            return true;
        }

        void cancel(Subscription upstream) {
            upstream.cancel();
        }

        /** Called in a step {@linkplain #outsideLoop outside the loop}. */
        final void subscribeTo(Flow.@Nullable Publisher<? extends T> source) {
            Flow.Publisher<? extends T> checked = notNull(source, "The publisher that a processor's function returns");
            if (!dropped && parts.link(this)) {
                try {
                    checked.subscribe(this);
                } catch (Throwable thrown) {
                    if (!isUnharmed()) {
                        throw thrown;
                    }
                    keepStrayBug(thrown);
                }
            }
        }

        /**
         * Whether a call upstream that has thrown leaves this input with all its signals. A call can make a publisher
         * serve its other subscribers, and then their bugs come out of it.
         */
        private boolean isUnharmed() {
            return left || (subscription instanceof Upstream own && own.isLive());
        }

        @Override
        public final void onSubscribe(Subscription offered) {
            if (subscription != null) {
                offered.cancel();
                return;
            }
            subscription = offered;
            if (dropped) {
                drop();
            } else {
                askFirst(offered);
            }
        }

        /** Makes the first request. */
        void askFirst(Subscription offered) {
            if (isGreedy() || (isUnbounded() && !loop.isRunByCaller())) {
                offered.request(UNBOUNDED);
            } else {
                paced = true;
                loop.execute(this::becomeHungry);
            }
        }

        final void becomeHungry() {
            if (paced) {
                hungry = hungry == null ? new RingQueue<>() : hungry;
                while (!hungry.isEmpty() && hungry.get(0).dropped) {
                    hungry.remove();
                }
                hungry.add(this);
                onDemand();
            }
        }

        private void askForOne() {
            if (!dropped) {
                try {
                    Objects.requireNonNull(subscription).request(1);
                } catch (Throwable thrown) {
                    if (!isUnharmed()) {
                        throw thrown;
                    }
                    loop.holdBack(thrown);
                }
            }
        }

        @Override
        public final void onNext(T value) {
            notNull(value, "A publisher's value");
            try {
                receive(value);
            } catch (Throwable bug) {
                if (dropped || parts.isCancelled()) {
                    throw bug;
                }
                if (!(subscription instanceof Upstream own && own.handBack(bug))) {
                    Failures.report(null, bug);
                }
            }
        }

        void receive(T value) {
            if (loop.tryEnter()) {
                try {
                    take(value);
                } catch (Throwable bug) {
                    loop.holdBack(bug);
                }
                loop.leave();
            } else {
                loop.execute(() -> take(value));
            }
        }

        private void take(T value) {
            if (!dropped) {
                try {
                    next(value);
                    if (paced && wantsAnother()) {
                        becomeHungry();
                    }
                } catch (Throwable thrown) {
                    failWith(thrown);
                }
            }
        }

        @Override
        public void onError(Throwable failure) {
            notNull(failure, "A publisher's error");
            last(() -> failed(failure), failure);
        }

        @Override
        public void onComplete() {
            last(this::completed, null);
        }

        @Override
        public final void abort(Throwable bug) {
            last(() -> abortSubscriber(bug), null);
        }

        private void last(Runnable signal, @Nullable Throwable error) {
            leave();
            loop.execute(() -> {
                if (!dropped && !parts.isCancelled()) {
                    try {
                        signal.run();
                    } catch (Throwable thrown) {
                        failWith(thrown);
                    }
                } else {
                    UndeliveredErrors.drop(error);
                }
            });
        }

        /** Takes an input that has ended out of the processor. Its values that are still queued will be delivered. */
        final void leave() {
            left = true;
            parts.unlink(this);
        }

        /** Cancels it, and ignores whatever of it is still queued. */
        final void drop() {
            leave();
            cancelChild();
        }

        @Override
        final void cancelChild() {
            dropped = true;
            Subscription upstream = subscription;
            if (upstream != null) {
                cancel(upstream);
            }
        }
    }
}
