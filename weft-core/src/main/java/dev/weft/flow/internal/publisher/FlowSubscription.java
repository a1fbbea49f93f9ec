package dev.weft.flow.internal.publisher;

import static dev.weft.internal.util.Arguments.notNull;

import dev.weft.CancelledError;
import dev.weft.CoroutineContext;
import dev.weft.CoroutineScope;
import dev.weft.Coroutines;
import dev.weft.Job;
import dev.weft.Start;
import dev.weft.channel.Channel;
import dev.weft.flow.DiscardHook;
import dev.weft.flow.Flow;
import dev.weft.flow.internal.BaseFlow;
import dev.weft.internal.kernel.job.Failures;
import dev.weft.internal.kernel.job.JobNode;
import java.util.concurrent.CancellationException;
import java.util.concurrent.Flow.Publisher;
import java.util.concurrent.Flow.Subscriber;
import java.util.concurrent.Flow.Subscription;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * One subscription to a flow. Its coroutine starts after {@code onSubscribe} has returned and gives every later signal,
 * so signals never overlap and a request never recurses. Each signal is shielded from the coroutine's cancellation, as
 * operators cancel from inside {@code onNext} and then go on to call their users' code.
 *
 * @param <T> the values
 */
public final class FlowSubscription<T extends @Nullable Object> implements Subscription {
    /** All that was ever requested. */
    private final AtomicLong requested = new AtomicLong();

    private final Channel<Boolean> demandChanged = Channel.conflated();

    /** Let go when the subscription ends. */
    private volatile @Nullable Subscriber<? super T> subscriber;

    /** The error that a bad request has earned. */
    private volatile @Nullable IllegalArgumentException refusal;

    /** The coroutine sets it and then reads the two fields above; others go the other way, so one side cancels it. */
    private volatile @Nullable Job job;

    /** Confined to the coroutine. */
    private long delivered;

    private FlowSubscription(Subscriber<? super T> subscriber) {
        this.subscriber = subscriber;
    }

    public static <T extends @Nullable Object> Publisher<T> of(Flow<T> flow, CoroutineContext context) {
        return subscriber -> {
            var subscription = new FlowSubscription<T>(notNull(subscriber, "subscriber"));
            DiscardHook hook = subscriber instanceof DiscardHook own ? own : null;
            subscriber.onSubscribe(subscription);
            if (subscription.subscriber != null) {
                // Atomic, because even a coroutine that is cancelled before its turn owes the subscriber an end.
                CoroutineScope.global()
                        .launch(context, Start.ATOMIC, () -> subscription.serve(flow, hook))
                        .invokeOnCompletion(subscription::endIfAbandoned);
            }
        };
    }

    private void serve(Flow<T> flow, @Nullable DiscardHook hook) {
        Job coroutine = Coroutines.currentJob();
        Throwable failure = null;
        try {
            Coroutines.coroutineScope(() -> {
                job = coroutine; // no sooner: a flow that is cancelled before its turn still has to clean up
                if (subscriber == null || refusal != null) {
                    stop();
                }
                BaseFlow.<T>run(flow, value -> deliver(value, hook));
            });
        } catch (Throwable thrown) {
            failure = Failures.original(thrown);
        }
        Subscriber<? super T> target = subscriber;
        subscriber = null;
        Throwable refused = refusal;
        if (target != null) {
            // A dispatcher that rejects the coroutine fails it from outside, and the body sees only a cancellation.
            Throwable eviction =
                    failure instanceof CancelledError && coroutine instanceof JobNode own ? own.failure() : null;
            Throwable error = refused != null ? refused : eviction != null ? eviction : failure;
            try {
                Coroutines.nonCancellable(() -> signalEnd(target, error));
            } catch (RuntimeException | Error bug) {
                if (failure != null && refused != null && !(failure instanceof CancelledError)) {
                    Failures.keepUnder(bug, failure);
                }
                throw bug;
            }
        }
        if (failure != null && (target == null || refused != null)) {
            throw Failures.unchecked(failure); // nobody else is going to hear of it
        }
    }

    /** A coroutine whose thread has gone is ended from outside, and never reaches the end of {@link #serve}. */
    private void endIfAbandoned(@Nullable Throwable cause) {
        Subscriber<? super T> target = subscriber;
        if (target != null) {
            subscriber = null;
            signalEnd(target, refusal != null ? refusal : cause);
        }
    }

    private static void signalEnd(Subscriber<?> target, @Nullable Throwable error) {
        switch (error) {
            case null -> target.onComplete();
            case CancelledError cancellation ->
                target.onError(new CancellationException("The coroutine that collected the flow was cancelled")
                        .initCause(cancellation));
            default -> target.onError(error);
        }
    }

    private void deliver(T value, @Nullable DiscardHook hook) {
        if (value == null) {
            throw new NullPointerException(
                    "The flow emitted null, which a publisher cannot send. Filter it out, or map it to an Optional");
        }
        Subscriber<? super T> target;
        try {
            target = awaitDemand();
        } catch (RuntimeException | Error undelivered) {
            if (hook != null) {
                Failures.guarded(() -> hook.discard(value));
            }
            throw undelivered;
        }
        delivered++;
        try {
            Coroutines.nonCancellable(() -> target.onNext(value));
        } catch (CancelledError cancellation) {
            throw cancellation;
        } catch (RuntimeException | Error bug) {
            subscriber = null; // a subscriber that throws counts as having cancelled
            throw bug;
        }
    }

    private Subscriber<? super T> awaitDemand() {
        while (delivered == requested.get()) {
            demandChanged.receive();
        }
        Subscriber<? super T> target = subscriber;
        if (target == null || refusal != null) {
            stop();
            throw new CancelledError("The subscription has ended");
        }
        return target;
    }

    @Override
    public void request(long count) {
        if (count < 1) {
            refusal = new IllegalArgumentException(
                    "request needs a count of at least 1, but got " + count + " (Reactive Streams rule 3.9)");
            stop();
        } else {
            requested.accumulateAndGet(count, (total, more) -> total + more < 0 ? Long.MAX_VALUE : total + more);
            demandChanged.trySend(true);
        }
    }

    @Override
    public void cancel() {
        subscriber = null;
        stop();
    }

    private void stop() {
        Job running = job;
        if (running != null) {
            running.cancel();
        }
    }
}
