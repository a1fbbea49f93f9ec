package dev.weft.flow.internal.concurrent;

import dev.weft.CancelledError;
import dev.weft.CoroutineContext;
import dev.weft.Coroutines;
import dev.weft.Job;
import dev.weft.Start;
import dev.weft.ThrowingConsumer;
import dev.weft.channel.Channel;
import dev.weft.channel.ChannelResult;
import dev.weft.channel.Select;
import dev.weft.channel.SendChannel;
import dev.weft.flow.Flow;
import dev.weft.flow.internal.BaseFlow;
import dev.weft.flow.internal.Sink;
import dev.weft.internal.kernel.job.Context;
import dev.weft.internal.kernel.job.Failure;
import dev.weft.internal.kernel.job.Failures;
import dev.weft.internal.kernel.job.JobNode;
import dev.weft.internal.kernel.runner.CoroutineRunner;
import dev.weft.internal.kernel.scope.LaunchedCoroutine;
import dev.weft.internal.waits.Producers;
import java.time.Duration;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A coroutine that feeds a channel for one collector: what every concurrent operator is made of.
 *
 * <p>It is a child of the collector's scope, but opens no scope around the collector and never fails it. So what the
 * collector launches belongs where the user expects, and a failure arrives after the values that came before it.
 *
 * <p>The producer always begins, even if it is cancelled before its first turn. The upstream then runs as far as its
 * first check for cancellation, and its cleanup runs, as it would without a pipe.
 *
 * @param <T> the values
 */
final class Pipe<T extends @Nullable Object> {
    final Channel<T> channel;
    final Job producer;

    /** Written before the producer completes; taken out by whoever throws it. */
    private @Nullable Throwable failure;

    /** Gets a value that has arrived for a collector who was cancelled meanwhile. */
    private Consumer<? super T> onDropped = _ -> {};

    Pipe(CoroutineContext context, Channel<T> channel, ThrowingConsumer<SendChannel<T>, ?> body) {
        this.channel = channel;
        CoroutineRunner runner = CoroutineRunner.current();
        JobNode scope = runner == null ? null : runner.scope();
        Context inherited = scope == null ? Context.ROOT : scope.context();
        producer = LaunchedCoroutine.launch(scope, inherited.plus(context), Start.ATOMIC, () -> produce(body));
        producer.invokeOnCompletion(cause -> channel.close(closingCause(cause)));
    }

    private @Nullable Throwable closingCause(@Nullable Throwable ofProducer) {
        Throwable thrown = failure;
        return thrown != null ? Failures.original(thrown) : ofProducer != null ? producerCancelled() : null;
    }

    private static CancellationException producerCancelled() {
        return new CancellationException("The coroutine that produced the flow was cancelled");
    }

    /** Starts to collect the flow into the channel. */
    static <T extends @Nullable Object> Pipe<T> of(Flow<? extends T> flow, Channel<T> channel) {
        return new Pipe<T>(Context.EMPTY, channel, out -> BaseFlow.<T>run(flow, out::send));
    }

    Pipe<T> droppingTo(Consumer<? super T> dropper) {
        onDropped = dropper;
        return this;
    }

    private void checkActiveOrDrop(@Nullable CoroutineRunner runner, T value) {
        try {
            CoroutineRunner.checkActive(runner);
        } catch (CancelledError | CancellationException cancelled) {
            onDropped.accept(value);
            throw cancelled;
        }
    }

    private void produce(ThrowingConsumer<SendChannel<T>, ?> body) {
        failure = Producers.failureOf(() -> body.accept(channel));
    }

    /**
     * Runs the collector's side, and then {@linkplain #close closes}. A {@code try} with a resource would not do: both
     * sides may throw the same exception, or one that refers to the other's.
     */
    void use(ThrowingConsumer<Pipe<T>, ?> collector) throws Exception {
        try {
            collector.accept(this);
        } catch (Throwable first) {
            closeAfter(first);
            throw first;
        }
        close();
        CoroutineRunner.checkActive(); // the producer's cleanup may have taken a while
    }

    private void closeAfter(Throwable first) {
        try {
            close();
        } catch (Throwable later) {
            if (!new Failure(first).attach(Failures.original(later))) {
                Failures.report((JobNode) producer, Failures.original(later));
            }
        }
    }

    /** Gives everything in the channel to the sink, and then ends as the producer did. */
    void drainTo(Sink<T> sink) throws Exception {
        CoroutineRunner runner = CoroutineRunner.current();
        for (T value : channel) {
            checkActiveOrDrop(runner, value);
            sink.accept(value);
        }
        finish();
    }

    /** Waits for a value, for at most this long. Once the channel is drained, it ends as the producer did. */
    ChannelResult<T> receive(long nanos) {
        ChannelResult<T> result = nanos == Long.MAX_VALUE
                ? channel.receiveCatching()
                : Select.<ChannelResult<T>>select(
                        Select.<T, ChannelResult<T>>onReceiveCatching(channel, received -> received),
                        Select.<ChannelResult<T>>onTimeout(Duration.ofNanos(nanos), ChannelResult.Empty::new));
        if (result instanceof ChannelResult.Value<T> received) {
            checkActiveOrDrop(CoroutineRunner.current(), received.value());
            return result;
        }
        CoroutineRunner.checkActive();
        if (result instanceof ChannelResult.Closed<T> closed) {
            if (closed.cause() instanceof Throwable cause) {
                throw Failures.unchecked(cause);
            }
            finish();
        }
        return result;
    }

    /** Waits for the producer, which has nothing more to send, and throws its failure. */
    void finish() {
        producer.join();
        throwFailure();
        if (producer.isCancelled()) {
            CoroutineRunner.ensureNotDoomed();
            throw producerCancelled();
        }
    }

    /** Ends the collection because a child of the producer gave no result, with the failure that is behind that. */
    void abort() {
        producer.cancel();
        finish();
    }

    /** Stops the producer and waits for its cleanup. A failure that nobody has seen yet is thrown now. */
    void close() {
        producer.cancel();
        channel.cancel(); // even if the producer has ended: a callback may be waiting to send
        if (!producer.isCompleted()) {
            Coroutines.nonCancellable(producer::join);
        }
        throwFailure();
    }

    private void throwFailure() {
        Throwable thrown = failure;
        if (thrown != null) {
            failure = null;
            throw Failures.unchecked(thrown);
        }
    }
}
