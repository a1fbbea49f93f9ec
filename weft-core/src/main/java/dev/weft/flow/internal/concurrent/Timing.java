package dev.weft.flow.internal.concurrent;

import static dev.weft.internal.util.Arguments.nonNegativeNanos;

import dev.weft.CompletableJob;
import dev.weft.ThrowingFunction;
import dev.weft.channel.Channel;
import dev.weft.channel.ChannelResult;
import dev.weft.channel.Select;
import dev.weft.flow.Flow;
import dev.weft.flow.internal.BaseFlow;
import dev.weft.flow.internal.Cell;
import dev.weft.internal.kernel.job.Context;
import dev.weft.internal.kernel.runner.CoroutineRunner;
import dev.weft.internal.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Operators that watch the clock while their upstream runs in a {@link Pipe}. */
public final class Timing {
    private static final long FOR_EVER = Long.MAX_VALUE;

    private Timing() {}

    public static <T extends @Nullable Object> Flow<T> debounce(
            Flow<T> upstream, ThrowingFunction<? super T, Duration, ?> quietTime) {
        return BaseFlow.<T>cold(sink -> Pipe.<T>of(upstream, Channel.<T>rendezvous())
                .use(pipe -> {
                    var pending = new Cell<T>();
                    boolean open = true;
                    while (open) {
                        long nanos = pending.isFull()
                                ? nonNegativeNanos(quietTime.apply(pending.get()), "The quiet time")
                                : FOR_EVER;
                        ChannelResult<T> next = nanos == 0 ? new ChannelResult.Empty<T>() : pipe.receive(nanos);
                        open = !(next instanceof ChannelResult.Closed);
                        if (next instanceof ChannelResult.Value<T> received) {
                            pending.set(received.value());
                        } else if (pending.isFull()) {
                            sink.accept(pending.take());
                        }
                    }
                }));
    }

    public static <T extends @Nullable Object> Flow<T> sample(Flow<T> upstream, long periodNanos) {
        return BaseFlow.<T>cold(sink -> {
            Clock clock = CoroutineRunner.currentContext().clock();
            Pipe.<T>of(upstream, Channel.<T>conflated()).use(pipe -> {
                var latest = new Cell<T>();
                long due = clock.deadlineAfter(periodNanos);
                while (true) {
                    long left = due - clock.now();
                    ChannelResult<T> next = pipe.receive(left);
                    if (next instanceof ChannelResult.Closed) {
                        return;
                    }
                    if (next instanceof ChannelResult.Value<T> received) {
                        latest.set(received.value());
                    }
                    // The end of the upstream goes before a tick that is overdue.
                    if ((left <= 0 || next instanceof ChannelResult.Empty) && !pipe.channel.isClosedForReceive()) {
                        due = clock.deadlineAfter(periodNanos);
                        if (latest.isFull()) {
                            sink.accept(latest.take());
                        }
                    }
                }
            });
        });
    }

    /** Values are dropped on the upstream's side, so that those of a window go even while the collector is busy. */
    public static <T extends @Nullable Object> Flow<T> throttleFirst(Flow<T> upstream, long windowNanos) {
        Flow<T> throttled = BaseFlow.<T>cold(sink -> {
            Clock clock = CoroutineRunner.currentContext().clock();
            long[] windowEnd = {0};
            BaseFlow.<T>run(upstream, value -> {
                if (clock.now() >= windowEnd[0]) {
                    sink.accept(value);
                    windowEnd[0] = clock.deadlineAfter(windowNanos);
                }
            });
        });
        return BaseFlow.<T>cold(
                sink -> Pipe.<T>of(throttled, Channel.<T>rendezvous()).use(pipe -> pipe.drainTo(sink)));
    }

    /** The channel keeps the latest value while the collector sits out each window. */
    public static <T extends @Nullable Object> Flow<T> throttleLatest(Flow<T> upstream, long windowNanos) {
        return BaseFlow.<T>cold(sink -> {
            Clock clock = CoroutineRunner.currentContext().clock();
            var firstTaken = CompletableJob.create();
            new Pipe<T>(
                            Context.EMPTY,
                            Channel.<T>conflated(),
                            out -> BaseFlow.<T>run(upstream, value -> {
                                out.send(value);
                                firstTaken.join(); // or the second value could replace the first
                            }))
                    .use(pipe -> pipe.drainTo(value -> {
                        long windowEnd = clock.deadlineAfter(windowNanos);
                        firstTaken.complete();
                        sink.accept(value);
                        awaitEnd(pipe, windowEnd - clock.now());
                    }));
        });
    }

    /** Waits for the end of the upstream, for at most this long, and throws its failure. */
    private static void awaitEnd(Pipe<?> pipe, long nanos) {
        if (Select.<Boolean>select(
                Select.<Boolean>onJoin(pipe.producer, () -> true),
                Select.<Boolean>onTimeout(Duration.ofNanos(nanos), () -> false))) {
            pipe.finish();
        }
    }

    public static <T extends @Nullable Object> Flow<List<T>> chunked(Flow<T> upstream, int size, long windowNanos) {
        return BaseFlow.cold(sink -> {
            Clock clock = CoroutineRunner.currentContext().clock();
            Pipe.<T>of(upstream, Channel.<T>rendezvous()).use(pipe -> {
                while (pipe.receive(FOR_EVER) instanceof ChannelResult.Value<T> first) {
                    long due = clock.deadlineAfter(windowNanos);
                    List<T> chunk = new ArrayList<>();
                    chunk.add(first.value());
                    while (chunk.size() < size
                            && clock.now() < due
                            && pipe.receive(due - clock.now()) instanceof ChannelResult.Value<T> next) {
                        chunk.add(next.value());
                    }
                    sink.accept(chunk);
                }
            });
        });
    }
}
