package dev.weft.flow.internal.concurrent;

import dev.weft.CoroutineContext;
import dev.weft.CoroutineScope;
import dev.weft.Dispatcher;
import dev.weft.Job;
import dev.weft.Start;
import dev.weft.ThrowingConsumer;
import dev.weft.channel.Channel;
import dev.weft.channel.Overflow;
import dev.weft.channel.ReceiveChannel;
import dev.weft.channel.SendChannel;
import dev.weft.flow.Flow;
import dev.weft.flow.internal.BaseFlow;
import dev.weft.flow.internal.Cell;
import dev.weft.flow.internal.Sink;
import dev.weft.flow.internal.Unwanted;
import dev.weft.flow.internal.publisher.PublisherFlow;
import dev.weft.internal.kernel.job.Context;
import dev.weft.internal.kernel.job.JobNode;
import dev.weft.internal.kernel.runner.CoroutineRunner;
import dev.weft.internal.waits.FedChannel;
import dev.weft.internal.waits.Producers;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * A flow that is produced in a coroutine of its own and crosses a channel. A {@code buffer}, {@code conflate} or
 * {@code flowOn} right after it changes that coroutine and that channel, and adds no second pair.
 *
 * @param <T> the values
 */
@SuppressWarnings("ReferenceEquality")
public final class ChannelFlow<T extends @Nullable Object> extends BaseFlow<T> {
    private static final int DEFAULT_CAPACITY = 64;
    private static final int UNSPECIFIED = -1;

    /** A buffer was asked for, but no size: any size that is named before or after it counts instead. */
    private static final int ANY_SIZE = -2;

    private final ThrowingConsumer<SendChannel<T>, ?> body;

    /** The flow that the body only copies, if that is all it does. */
    private final @Nullable Flow<T> copied;

    private final CoroutineContext context;
    private final int capacity;
    private final Overflow overflow;

    private ChannelFlow(
            ThrowingConsumer<SendChannel<T>, ?> body,
            @Nullable Flow<T> copied,
            CoroutineContext context,
            int capacity,
            Overflow overflow) {
        this.body = body;
        this.copied = copied;
        this.context = context;
        this.capacity = capacity;
        this.overflow = overflow;
    }

    static <T extends @Nullable Object> ChannelFlow<T> producedBy(ThrowingConsumer<SendChannel<T>, ?> body) {
        return new ChannelFlow<T>(body, null, Context.EMPTY, UNSPECIFIED, Overflow.SUSPEND);
    }

    public static <T extends @Nullable Object> Flow<T> channelFlow(ThrowingConsumer<SendChannel<T>, ?> body) {
        return ChannelFlow.<T>producedBy(out -> Producers.runUntilDrained((FedChannel) out, () -> {
            Unwanted.refuse();
            body.accept(out);
        }));
    }

    public static <T extends @Nullable Object> Flow<T> callbackFlow(ThrowingConsumer<SendChannel<T>, ?> body) {
        return ChannelFlow.<T>channelFlow(out -> {
            body.accept(out);
            if (!out.isClosedForSend()) {
                throw new IllegalStateException("The body of a callbackFlow returned while its callback could still "
                        + "send. End it with out.awaitClose(() -> remove the callback)");
            }
        });
    }

    public static <T extends @Nullable Object> ChannelFlow<T> fusedWith(Flow<T> flow) {
        return flow instanceof ChannelFlow<T> fusible
                ? fusible
                : new ChannelFlow<T>(
                        out -> BaseFlow.<T>run(flow, out::send), flow, Context.EMPTY, UNSPECIFIED, Overflow.SUSPEND);
    }

    /** Buffers that hold back add up. One that drops never holds back, so an earlier one would stay empty. */
    public Flow<T> withBuffer(int more, Overflow policy) {
        if (policy != Overflow.SUSPEND || !hasSize()) {
            return new ChannelFlow<T>(body, copied, context, more, policy);
        }
        return new ChannelFlow<T>(
                body, copied, context, (int) Math.min((long) capacity + more, Integer.MAX_VALUE), overflow);
    }

    public Flow<T> withDefaultBuffer() {
        return capacity == UNSPECIFIED ? withBuffer(ANY_SIZE, Overflow.SUSPEND) : this;
    }

    /** The {@code flowOn} that is nearer to the source wins. */
    public Flow<T> withContext(CoroutineContext outer) {
        return new ChannelFlow<T>(body, copied, outer.plus(context), capacity, overflow);
    }

    public ReceiveChannel<T> produceInScope(CoroutineScope scope) {
        if (copied instanceof PublisherFlow<T> source) {
            PublisherFlow.Feed<T> feed = source.feed(hasSize() ? capacity : DEFAULT_CAPACITY, overflow);
            return produce(scope, feed.channel(), feed.body());
        }
        return produce(scope, newChannel(), body);
    }

    private ReceiveChannel<T> produce(
            CoroutineScope scope, Channel<T> channel, ThrowingConsumer<SendChannel<T>, ?> feeder) {
        // Atomic for the same reason as a pipe's producer.
        Job producer = scope.async(context, scope.isActive() ? Start.ATOMIC : Start.DEFAULT, () -> {
            feeder.accept(channel);
            return true;
        });
        ((FedChannel) channel).endWith((JobNode) producer);
        return channel;
    }

    /**
     * What a flow needs to run behind its own channel if that has a size, and otherwise behind a rendezvous.
     *
     * @param copied the flow that the body only copies into the channel, if that is all it does
     */
    record Producer<T extends @Nullable Object>(
            CoroutineContext context,
            Channel<T> channel,
            ThrowingConsumer<SendChannel<T>, ?> body,
            @Nullable Flow<T> copied) {}

    static <T extends @Nullable Object> Producer<T> producerOf(Flow<T> flow) {
        ChannelFlow<T> fused = ChannelFlow.<T>fusedWith(flow);
        if (fused.copied instanceof PublisherFlow<T> && fused.hasSize()) {
            return new Producer<T>(Context.EMPTY, Channel.rendezvous(), out -> BaseFlow.<T>run(flow, out::send), flow);
        }
        return new Producer<T>(
                fused.context, fused.hasSize() ? fused.newChannel() : Channel.rendezvous(), fused.body, fused.copied);
    }

    /** A flow taken apart into its source and the buffer and context that were asked for right after it. */
    public record Parts<T extends @Nullable Object>(
            Flow<T> source, CoroutineContext context, OptionalInt capacity, Overflow overflow) {}

    /** For a collector that has a coroutine and a buffer of its own, which can serve in place of this flow's. */
    public static <T extends @Nullable Object> Parts<T> partsOf(Flow<T> flow) {
        ChannelFlow<T> fused = ChannelFlow.<T>fusedWith(flow);
        return fused.copied == null
                ? new Parts<T>(flow, Context.EMPTY, OptionalInt.empty(), Overflow.SUSPEND)
                : new Parts<T>(
                        fused.copied,
                        fused.context,
                        fused.hasSize() ? OptionalInt.of(fused.capacity) : OptionalInt.empty(),
                        fused.overflow);
    }

    private Channel<T> newChannel() {
        return Channel.<T>buffered(hasSize() ? capacity : DEFAULT_CAPACITY, overflow);
    }

    private boolean hasSize() {
        return capacity >= 0;
    }

    @Override
    public void run(Sink<T> sink) throws Exception {
        if (copied instanceof PublisherFlow<T> source) {
            source.runBuffered(context, hasSize() ? capacity : DEFAULT_CAPACITY, overflow, sink);
            return;
        }
        if (copied != null && capacity == UNSPECIFIED) {
            Context here = Context.ROOT.plus(CoroutineRunner.currentContext());
            Context there = here.plus(context);
            if (there == here) {
                run(copied, sink);
                return;
            }
            if (there.get(Dispatcher.KEY) == here.get(Dispatcher.KEY)) {
                runInLockstep(copied, sink);
                return;
            }
        }
        new Pipe<T>(context, newChannel(), body).use(pipe -> pipe.drainTo(sink));
    }

    /** With the same dispatcher nobody asked for concurrency: after each value the producer waits to be asked again. */
    private void runInLockstep(Flow<T> flow, Sink<T> sink) throws Exception {
        var lockstep = new Pipe<Cell<T>>(
                context,
                Channel.rendezvous(),
                out -> BaseFlow.<T>run(flow, value -> {
                    var cell = Cell.<T>of(value);
                    out.send(cell);
                    out.send(cell); // empty by now, and taken only when the collector comes back for more
                }));
        lockstep.use(pipe -> pipe.drainTo(cell -> {
            if (cell.isFull()) {
                sink.accept(cell.take());
            }
        }));
    }
}
