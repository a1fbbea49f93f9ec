package dev.weft.reactive;

import dev.weft.CancelledError;
import dev.weft.CoroutineContext;
import dev.weft.Coroutines;
import dev.weft.Job;
import dev.weft.ThrowingConsumer;
import dev.weft.channel.Channel;
import dev.weft.channel.ChannelResult;
import dev.weft.channel.SendChannel;
import dev.weft.flow.DiscardHook;
import dev.weft.flow.Flow;
import dev.weft.flow.FlowCollector;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Flow.Publisher;
import java.util.concurrent.Flow.Subscriber;
import java.util.concurrent.Flow.Subscription;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * One run of a {@code publish} body. A flow's publisher takes a value first and waits for demand second, so this counts
 * the demand too, and takes a value from the body's channel only when there is some.
 *
 * @param <T> the values
 */
final class PublishCoroutine<T> implements Subscriber<T> {
    private final Channel<T> channel = Channel.withDemand(this::demand, this::discard);
    private final ThrowingConsumer<SendChannel<T>, ?> body;
    private final Subscriber<? super T> subscriber;

    /** All that was ever requested. */
    private final AtomicLong requested = new AtomicLong();

    /** Rung by a request, and by the end of the body. */
    private final Channel<Boolean> changed = Channel.conflated();

    /** Set once no further value can be delivered, which may be long before the body ends and the channel closes. */
    private volatile boolean stopped;

    private volatile @Nullable Throwable failure;

    /** Taken from the channel, and not yet delivered. Confined to the publishing coroutine. */
    private @Nullable T inFlight;

    private PublishCoroutine(ThrowingConsumer<SendChannel<T>, ?> body, Subscriber<? super T> subscriber) {
        this.body = body;
        this.subscriber = subscriber;
    }

    static <T> Publisher<T> of(CoroutineContext context, ThrowingConsumer<SendChannel<T>, ?> body) {
        return subscriber -> {
            var coroutine = new PublishCoroutine<T>(body, subscriber);
            Flow.<T>flow(coroutine::run).asPublisher(context).subscribe(coroutine);
        };
    }

    private void run(FlowCollector<T> out) {
        Throwable thrown = null;
        try {
            Coroutines.coroutineScope(() -> {
                try {
                    offer(out);
                } finally {
                    stopped = true;
                }
            });
        } catch (Throwable ofScope) {
            thrown = ofScope;
        }
        discard(inFlight);
        Throwable closingCause = cancelChannel();
        thrown = firstOf(firstOf(thrown, failure), closingCause);
        if (thrown != null) {
            throw unchecked(thrown);
        }
    }

    /** Returns the cause that it was closed with. */
    private @Nullable Throwable cancelChannel() {
        channel.close();
        channel.cancel();
        return channel.tryReceive() instanceof ChannelResult.Closed<T> closed ? closed.cause() : null;
    }

    /** The one to throw, with the other attached unless it is there already. A cancellation gives way to a failure. */
    private static @Nullable Throwable firstOf(@Nullable Throwable first, @Nullable Throwable later) {
        if (first == null || later == null) {
            return first != null ? first : later;
        }
        if (first instanceof CancelledError) {
            return later;
        }
        if (!later.equals(first) && !later.equals(first.getCause())) {
            first.addSuppressed(later);
            if (first.getSuppressed().length == 0) { // as with a StackOverflowError
                Coroutines.currentScope().reportFailure(later);
            }
        }
        return first;
    }

    private static RuntimeException unchecked(Throwable thrown) {
        if (thrown instanceof Error error) {
            throw error;
        }
        return thrown instanceof RuntimeException runtime ? runtime : new CompletionException(thrown);
    }

    private void offer(FlowCollector<T> out) {
        Job producer = Coroutines.launch(this::produce);
        producer.invokeOnCompletion(_ -> {
            channel.close();
            changed.close(); // the end needs no demand
        });
        for (long taken = 0;
                awaitDemand(taken) && channel.receiveCatching() instanceof ChannelResult.Value<T>(T value);
                taken++) {
            if (value == null) {
                throw new NullPointerException(
                        "The body sent null, which a publisher cannot send. Leave it out, or send an Optional");
            }
            inFlight = value;
            out.emit(value);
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

    private long demand() {
        return stopped ? 0 : requested.get();
    }

    /** Returns false if the body has ended, and all the demand is met. */
    private boolean awaitDemand(long taken) {
        while (taken == requested.get()) {
            if (changed.receiveCatching() instanceof ChannelResult.Closed<Boolean>) {
                return taken < requested.get();
            }
        }
        return true;
    }

    private void discard(@Nullable T value) {
        if (value != null && subscriber instanceof DiscardHook hook) {
            hook.discard(value);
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
        subscriber.onSubscribe(new Subscription() {
            @Override
            public void request(long count) {
                if (count > 0) {
                    requested.accumulateAndGet(
                            count, (total, more) -> total + more < 0 ? Long.MAX_VALUE : total + more);
                    changed.trySend(true);
                }
                offered.request(count);
            }

            @Override
            public void cancel() {
                stopped = true;
                offered.cancel();
            }
        });
    }

    @Override
    public void onNext(T value) {
        inFlight = null;
        subscriber.onNext(value);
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
