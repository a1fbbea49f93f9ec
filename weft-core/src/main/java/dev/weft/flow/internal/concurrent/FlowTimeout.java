package dev.weft.flow.internal.concurrent;

import static dev.weft.internal.util.Arguments.positiveNanos;

import dev.weft.CancelledError;
import dev.weft.Coroutines;
import dev.weft.TimedOutException;
import dev.weft.channel.ChannelResult;
import dev.weft.channel.SendChannel;
import dev.weft.flow.Flow;
import dev.weft.flow.internal.BaseFlow;
import dev.weft.flow.internal.ReceivingFlow;
import dev.weft.flow.internal.Sink;
import dev.weft.internal.kernel.job.Failures;
import dev.weft.internal.kernel.runner.CoroutineRunner;
import dev.weft.internal.kernel.scope.ManualTimeout;
import dev.weft.internal.kernel.scope.TimeoutRule;
import dev.weft.internal.util.Durations;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One collection of {@link Flow#timeout}. The upstream is the block of a timeout, which the collector lets expire. So it
 * ends as any such block does.
 *
 * @param <T> the values
 */
public final class FlowTimeout<T extends @Nullable Object> {
    private final ChannelFlow.Producer<T> producer;
    private final Consumer<T> dropper;
    private final long nanos;
    private final String message;
    private final ManualTimeout timeout;

    /** Whole values that the upstream had sent or had in hand when the time ran out. Only one side at a time uses it. */
    private final List<T> left = new ArrayList<>();

    /** Whether the upstream has completed with nothing cut short. */
    private boolean completed;

    /** What the upstream has ended with since the time ran out. */
    private @Nullable RuntimeException ending;

    private FlowTimeout(Flow<T> upstream, Duration limit, long nanos, String message) {
        this.producer = ChannelFlow.<T>producerOf(upstream);
        this.dropper = ReceivingFlow.<T>dropperOf(upstream);
        this.nanos = nanos;
        this.message = message;
        this.timeout = new ManualTimeout(limit, message);
    }

    public static <T extends @Nullable Object> Flow<T> timeout(Flow<T> upstream, Duration limit) {
        long nanos = positiveNanos(limit, "timeout");
        String message = "The flow emitted nothing for " + Durations.format(limit);
        return BaseFlow.<T>cold(sink -> {
            var collection = new FlowTimeout<T>(upstream, limit, nanos, message);
            try {
                collection.run(sink);
            } finally {
                collection.left.forEach(collection.dropper);
            }
        });
    }

    private void run(Sink<T> sink) throws Exception {
        new Pipe<T>(producer.context(), producer.channel(), this::produce)
                .droppingTo(dropper)
                .use(pipe -> {
                    try (var watch = HeldTurnWatch.start(pipe, nanos, timeout)) {
                        while (!timeout.hasExpired() && collectNext(pipe, watch, sink)) {}
                    }
                    if (timeout.hasExpired()) {
                        stop(pipe);
                        finishExpired(sink);
                    }
                });
    }

    /** A method of its own, so that the last value is not reachable during the next wait. */
    private boolean collectNext(Pipe<T> pipe, @Nullable HeldTurnWatch watch, Sink<T> sink) throws Exception {
        if (watch != null) {
            watch.noteWaiting(true);
        }
        ChannelResult<T> next;
        try {
            next = pipe.receive(nanos);
        } catch (RuntimeException failure) {
            if (!timeout.hasExpired()) {
                throw failure;
            }
            ending = failure;
            return false;
        }
        if (next instanceof ChannelResult.Value<T> received) {
            if (watch != null) {
                watch.noteWaiting(false);
            }
            sink.accept(received.value());
        } else if (next instanceof ChannelResult.Empty) {
            timeout.expire();
        }
        return next instanceof ChannelResult.Value;
    }

    /** Waits for the expired upstream to end. */
    private void stop(Pipe<T> pipe) {
        List<T> sent = new ArrayList<>();
        while (pipe.channel.tryReceive() instanceof ChannelResult.Value<T> buffered) {
            sent.add(buffered.value());
        }
        pipe.channel.cancel(); // a callback may be waiting to send
        Coroutines.nonCancellable(pipe.producer::join);
        try {
            pipe.close();
        } catch (RuntimeException failure) {
            ending = failure;
        }
        left.addAll(0, sent);
    }

    private void finishExpired(Sink<T> sink) throws Exception {
        TimedOutException timedOut = completed && ending == null ? null : timedOut();
        try {
            while (!left.isEmpty() && CoroutineRunner.isCallerActive()) {
                sink.accept(left.removeFirst());
            }
        } catch (Throwable ofCollector) {
            if (timedOut != null && timedOut.getSuppressed().length > 0) {
                Failures.report(
                        CoroutineRunner.current() instanceof CoroutineRunner runner ? runner.scope() : null, timedOut);
            }
            throw ofCollector;
        }
        if (timedOut == null || timedOut.getSuppressed().length == 0) {
            // As with withTimeout, a cancellation meanwhile wins. No handler of a cancelled flow would get the timeout.
            CoroutineRunner.checkActive();
        }
        if (timedOut != null) {
            throw timedOut;
        }
    }

    /** The collector is told of the timeout even if the upstream's cleanup has failed. */
    private TimedOutException timedOut() {
        if (ending instanceof TimedOutException own
                && String.valueOf(own.getMessage()).startsWith(message)) {
            return own;
        }
        var timedOut = new TimedOutException(message);
        if (ending != null) {
            Failures.keepUnder(timedOut, Failures.original(ending));
        }
        return timedOut;
    }

    private void produce(SendChannel<T> out) throws Exception {
        timeout.run(() -> {
            if (producer.copied() instanceof Flow<T> source) {
                BaseFlow.<T>run(source, value -> send(value, out));
            } else {
                producer.body().accept(out);
            }
        });
        completed = true;
    }

    private void send(T value, SendChannel<T> out) {
        boolean whole = TimeoutRule.isCallerWhole();
        try {
            out.send(value);
        } catch (CancelledError cancelled) {
            if (whole && timeout.hasExpired()) {
                left.add(value);
            } else {
                dropper.accept(value);
            }
            throw cancelled;
        }
    }
}
