package dev.weft.flow.internal.publisher;

import dev.weft.CoroutineContext;
import dev.weft.Coroutines;
import dev.weft.Job;
import dev.weft.Start;
import dev.weft.ThrowingConsumer;
import dev.weft.channel.Channel;
import dev.weft.channel.Overflow;
import dev.weft.channel.SendChannel;
import dev.weft.flow.DiscardHook;
import dev.weft.flow.internal.BaseFlow;
import dev.weft.flow.internal.Sink;
import dev.weft.internal.kernel.job.Context;
import dev.weft.internal.kernel.job.JobNode;
import dev.weft.internal.kernel.runner.CoroutineRunner;
import dev.weft.internal.kernel.scope.LaunchedCoroutine;
import java.util.concurrent.Flow.Publisher;
import org.jspecify.annotations.Nullable;

/**
 * A publisher as a flow. A buffer right after it is the subscriber's own, so that its size is the demand, and no value
 * waits where the {@link DiscardHook} would miss it.
 *
 * @param <T> the values
 */
public final class PublisherFlow<T extends @Nullable Object> extends BaseFlow<T> {
    private static final int PREFETCH = 64;

    private final Publisher<? extends T> publisher;

    public PublisherFlow(Publisher<? extends T> publisher) {
        this.publisher = publisher;
    }

    @Override
    public void run(Sink<T> sink) throws Exception {
        collect(new PublisherCollector<T>(PREFETCH, Overflow.SUSPEND), sink);
    }

    private void collect(PublisherCollector<T> subscriber, Sink<T> sink) throws Exception {
        subscriber.use(() -> {
            subscriber.subscribeTo(publisher);
            subscriber.drainTo(sink, subscriber::requestBatch);
        });
    }

    /** Calls the publisher from a coroutine in this context, as one that works inside {@code request} may be slow. */
    public void runBuffered(CoroutineContext context, int capacity, Overflow overflow, Sink<T> sink) throws Exception {
        var subscriber = new PublisherCollector<T>(capacity, overflow);
        Channel<Boolean> batches = Channel.unlimited();
        CoroutineRunner runner = CoroutineRunner.current();
        JobNode scope = runner == null ? null : runner.scope();
        Context inherited = scope == null ? Context.ROOT : scope.context();
        Job requester = LaunchedCoroutine.launch(scope, inherited.plus(context), Start.ATOMIC, () -> {
            subscriber.subscribeTo(publisher);
            batches.forEach(_ -> subscriber.requestBatch());
        });
        requester.invokeOnCompletion(_ -> subscriber.abandon());
        try {
            subscriber.use(() -> subscriber.drainTo(sink, () -> batches.trySend(true)));
        } finally {
            requester.cancel();
            Coroutines.nonCancellable(requester::join);
        }
    }

    /** A channel that discards what it does not deliver, and the body that fills it. */
    public record Feed<T extends @Nullable Object>(Channel<T> channel, ThrowingConsumer<SendChannel<T>, ?> body) {}

    public Feed<T> feed(int capacity, Overflow overflow) {
        int ahead = overflow == Overflow.SUSPEND && capacity < Integer.MAX_VALUE ? capacity : PREFETCH;
        var discarded = new PublisherCollector.Discarded();
        return new Feed<T>(
                Channel.<T>buffered(capacity, overflow, discarded::add),
                out -> collect(new PublisherCollector<T>(ahead, Overflow.SUSPEND, discarded), out::send));
    }
}
