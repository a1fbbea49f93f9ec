package dev.weft.flow.internal.sequential;

import static dev.weft.internal.util.Arguments.notNull;

import dev.weft.ThrowingConsumer;
import dev.weft.channel.ReceiveChannel;
import dev.weft.flow.Flow;
import dev.weft.flow.FlowCollector;
import dev.weft.flow.internal.BaseFlow;
import dev.weft.flow.internal.GuardedCollector;
import dev.weft.flow.internal.SourceLoop;
import dev.weft.internal.kernel.job.Failures;
import dev.weft.internal.kernel.runner.CoroutineRunner;
import dev.weft.internal.waits.FixedRateTicker;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Flows that have no upstream. Each checks for cancellation at every value. */
public final class Builders {
    private Builders() {}

    public static <T extends @Nullable Object> Flow<T> flow(ThrowingConsumer<FlowCollector<T>, ?> body) {
        return BaseFlow.<T>cold(sink -> GuardedCollector.<T>runSource(sink, body));
    }

    public static <T extends @Nullable Object> Flow<T> from(Iterable<? extends T> values) {
        return BaseFlow.<T>cold(sink -> new SourceLoop.Iterating<T>(values.iterator(), sink).run());
    }

    public static Flow<Integer> range(int start, int endExclusive) {
        return BaseFlow.cold(sink -> new SourceLoop.Counting(new SourceLoop.Span(start, endExclusive), sink).run());
    }

    public static <T extends @Nullable Object> Flow<T> fromStream(Callable<? extends Stream<? extends T>> streams) {
        return BaseFlow.<T>cold(sink -> {
            CoroutineRunner runner = CoroutineRunner.checkActive();
            try (Stream<? extends T> stream = notNull(streams.call(), "The supplier's stream")) {
                // A stream that is pulled buffers each flatMap whole, so this lets it push.
                stream.sequential().forEachOrdered(value -> {
                    CoroutineRunner.checkActive(runner);
                    Failures.runUnchecked(() -> sink.accept(value));
                });
            }
            CoroutineRunner.checkActive(runner);
        });
    }

    public static Flow<Long> interval(long initialDelayNanos, long periodNanos) {
        return BaseFlow.cold(sink -> {
            var ticks = new FixedRateTicker(initialDelayNanos, periodNanos);
            for (long count = 0; ; count++) {
                ticks.awaitTick();
                sink.accept(count);
            }
        });
    }

    public static <T extends @Nullable Object> Flow<T> consume(ReceiveChannel<T> channel) {
        var consumed = new AtomicBoolean();
        return BaseFlow.<T>cold(sink -> {
            if (consumed.getAndSet(true)) {
                throw new IllegalStateException(
                        "A flow from consumeAsFlow can be collected only once. Use receiveAsFlow to share the channel");
            }
            channel.consumeEach(sink::accept);
        });
    }
}
