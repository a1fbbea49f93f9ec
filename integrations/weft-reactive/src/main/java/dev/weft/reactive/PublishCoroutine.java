package dev.weft.reactive;

import static java.util.Objects.requireNonNull;

import dev.weft.CancelledError;
import dev.weft.CoroutineContext;
import dev.weft.Coroutines;
import dev.weft.Job;
import dev.weft.ThrowingConsumer;
import dev.weft.channel.Channel;
import dev.weft.channel.ChannelResult;
import dev.weft.channel.SendChannel;
import dev.weft.flow.Flow;
import dev.weft.flow.FlowCollector;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Flow.Publisher;
import java.util.concurrent.Flow.Subscriber;
import java.util.concurrent.Flow.Subscription;
import org.jspecify.annotations.Nullable;

/**
 * One run of a {@code publish} body. A flow's publisher takes a value first and waits for demand second, so what it is
 * given to publish is turns. Each turn that it lets through is one unit of demand, and only then is a value taken from
 * the body's rendezvous channel.
 *
 * @param <T> the values
 */
final class PublishCoroutine<T> implements Subscriber<PublishCoroutine.Turn> {
    /** The right to send one value. */
    enum Turn {
        NEXT
    }

    private final Channel<T> channel = Channel.rendezvous();
    private final ThrowingConsumer<SendChannel<T>, ?> body;
    private final Subscriber<? super T> subscriber;

    private volatile @Nullable Subscription subscription;
    private volatile @Nullable Throwable failure;
    private volatile boolean bodyEnded;

    /** Confined to the publishing coroutine, like the next field. */
    private boolean drained;

    private boolean sentNull;

    private PublishCoroutine(ThrowingConsumer<SendChannel<T>, ?> body, Subscriber<? super T> subscriber) {
        this.body = body;
        this.subscriber = subscriber;
    }

    static <T> Publisher<T> of(CoroutineContext context, ThrowingConsumer<SendChannel<T>, ?> body) {
        return subscriber -> {
            var coroutine = new PublishCoroutine<T>(body, requireNonNull(subscriber, "subscriber must not be null"));
            Flow.<Turn>flow(coroutine::run).asPublisher(context).subscribe(coroutine);
        };
    }

    private void run(FlowCollector<Turn> turns) {
        try {
            Coroutines.coroutineScope(() -> offer(turns));
        } catch (CancelledError cancellation) {
            if (failure == null) {
                throw cancellation;
            }
        } catch (Throwable thrown) {
            Throwable other = failure;
            if (other != null && !other.equals(thrown)) {
                thrown.addSuppressed(other);
            }
            throw thrown;
        } finally {
            channel.cancel();
        }
        Throwable thrown = failure;
        if (thrown != null) {
            throw unchecked(thrown);
        }
    }

    private static RuntimeException unchecked(Throwable thrown) {
        if (thrown instanceof Error error) {
            throw error;
        }
        return thrown instanceof RuntimeException runtime ? runtime : new CompletionException(thrown);
    }

    private void offer(FlowCollector<Turn> turns) {
        Job producer = Coroutines.launch(this::produce);
        producer.invokeOnCompletion(_ -> {
            bodyEnded = true;
            channel.close();
            requireNonNull(subscription, "subscription must not be null")
                    .request(1); // the end needs no demand, and this turn takes no value
        });
        while (!drained) {
            turns.emit(Turn.NEXT);
            if (sentNull) {
                throw new NullPointerException(
                        "The body sent null, which a publisher cannot send. Leave it out, or send an Optional");
            }
        }
        if (channel.isClosedForReceive()
                && channel.tryReceive() instanceof ChannelResult.Closed<T> closed
                && closed.cause() != null) {
            throw unchecked(closed.cause());
        }
        producer.join();
        if (producer.isCancelled()) {
            throw new CancelledError("The body of the publisher was cancelled");
        }
    }

    /** Keeps a failure back, so that it cannot overtake the value that is on its way to the subscriber. */
    private void produce() {
        try {
            Coroutines.coroutineScope(() -> body.accept(channel));
        } catch (CancelledError cancellation) {
            throw cancellation;
        } catch (Throwable thrown) {
            failure = thrown;
        }
    }

    @Override
    public void onSubscribe(Subscription offered) {
        subscription = offered;
        subscriber.onSubscribe(offered);
    }

    @Override
    public void onNext(Turn turn) {
        if (bodyEnded || !(channel.receiveCatching() instanceof ChannelResult.Value<T>(T value))) {
            drained = true;
        } else if (value == null) {
            sentNull = true;
        } else {
            subscriber.onNext(value);
        }
    }

    @Override
    public void onError(Throwable thrown) {
        subscriber.onError(thrown);
    }

    @Override
    public void onComplete() {
        subscriber.onComplete();
    }
}
