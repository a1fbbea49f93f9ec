package dev.weft.flow.internal.sequential;

import dev.weft.ThrowingBiConsumer;
import dev.weft.ThrowingBiFunction;
import dev.weft.ThrowingConsumer;
import dev.weft.ThrowingFunction;
import dev.weft.ThrowingPredicate;
import dev.weft.flow.Flow;
import dev.weft.flow.FlowCollector;
import dev.weft.flow.IndexedValue;
import dev.weft.flow.internal.BaseFlow;
import dev.weft.flow.internal.Cell;
import dev.weft.flow.internal.Stages;
import dev.weft.internal.kernel.runner.CoroutineRunner;
import dev.weft.internal.util.RingQueue;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Operators that turn each value into none, one or several, on the collector's stack. */
public final class Transforming {
    private Transforming() {}

    public static <T extends @Nullable Object, R extends @Nullable Object> Flow<R> map(
            Flow<T> upstream, ThrowingFunction<? super T, ? extends R, ?> mapper) {
        return BaseFlow.<R>cold(sink -> BaseFlow.<T>run(upstream, new Stages.Map<T, R>(mapper, sink)));
    }

    public static <T extends @Nullable Object, R> Flow<R> mapNotNull(
            Flow<T> upstream, ThrowingFunction<? super T, ? extends @Nullable R, ?> mapper) {
        return BaseFlow.<R>cold(sink -> BaseFlow.<T>run(upstream, new Stages.MapNotNull<T, R>(mapper, sink)));
    }

    public static <T extends @Nullable Object> Flow<T> filter(Flow<T> upstream, ThrowingPredicate<? super T, ?> keeps) {
        return BaseFlow.<T>cold(sink -> BaseFlow.<T>run(upstream, new Stages.Filter<T>(keeps, sink)));
    }

    public static <T extends @Nullable Object> Flow<T> onEach(Flow<T> upstream, ThrowingConsumer<? super T, ?> action) {
        return BaseFlow.<T>cold(sink -> BaseFlow.<T>run(upstream, new Stages.OnEach<T>(action, sink)));
    }

    public static <T extends @Nullable Object, R extends @Nullable Object> Flow<R> transform(
            Flow<T> upstream, ThrowingBiConsumer<? super T, FlowCollector<R>, ?> body) {
        return BaseFlow.<R>cold(sink -> BaseFlow.<T>run(upstream, new Stages.Transform<T, R>(body, sink)));
    }

    public static <T extends @Nullable Object> Flow<IndexedValue<T>> withIndex(Flow<T> upstream) {
        return BaseFlow.cold(sink -> {
            long[] index = {0};
            BaseFlow.<T>run(
                    upstream,
                    new Stages.Map<T, IndexedValue<T>>(value -> new IndexedValue<T>(index[0]++, value), sink));
        });
    }

    public static <T extends @Nullable Object, R extends @Nullable Object> Flow<R> scan(
            Flow<T> upstream, R seed, ThrowingBiFunction<? super R, ? super T, ? extends R, ?> step) {
        return BaseFlow.<R>cold(sink -> {
            if (CoroutineRunner.isCallerActive()) { // otherwise the source throws, and its cleanup runs
                sink.accept(seed);
            }
            BaseFlow.<T>run(upstream, new Stages.Scan<T, R>(new Stages.Total<T, R>(seed, step), sink));
        });
    }

    public static <T extends @Nullable Object> Flow<T> runningReduce(
            Flow<T> upstream, ThrowingBiFunction<? super T, ? super T, ? extends T, ?> step) {
        return BaseFlow.<T>cold(sink -> {
            var total = new Cell<T>();
            BaseFlow.<T>run(
                    upstream,
                    new Stages.Map<T, T>(
                            value -> total.set(total.isFull() ? step.apply(total.get(), value) : value), sink));
        });
    }

    public static <T extends @Nullable Object, K extends @Nullable Object> Flow<T> distinctUntilChanged(
            Flow<T> upstream,
            ThrowingFunction<? super T, ? extends K, ?> keyOf,
            ThrowingBiFunction<? super K, ? super K, Boolean, ?> areSame) {
        return BaseFlow.<T>cold(sink ->
                BaseFlow.<T>run(upstream, new Stages.Distinct<T, K>(new Stages.LastKey<T, K>(keyOf, areSame), sink)));
    }

    public static <T extends @Nullable Object> Flow<List<T>> chunked(Flow<T> upstream, int size) {
        return BaseFlow.cold(sink -> {
            var chunk = new Cell<List<T>>();
            BaseFlow.<T>run(upstream, value -> {
                (chunk.isFull() ? chunk.get() : chunk.set(new ArrayList<>())).add(value);
                if (chunk.get().size() == size) {
                    sink.accept(chunk.take());
                }
            });
            if (chunk.isFull()) {
                sink.accept(chunk.take());
            }
        });
    }

    public static <T extends @Nullable Object> Flow<List<T>> windowed(Flow<T> upstream, int size, int step) {
        return BaseFlow.cold(sink -> {
            var recent = new RingQueue<T>();
            int[] untilNext = {size};
            BaseFlow.<T>run(upstream, value -> {
                if (untilNext[0] <= size) {
                    recent.add(value);
                }
                if (--untilNext[0] == 0) {
                    untilNext[0] = step;
                    List<T> window = new ArrayList<>(size);
                    for (int i = 0; i < size; i++) {
                        window.add(i < step ? recent.remove() : recent.get(i - step));
                    }
                    sink.accept(window);
                }
            });
        });
    }
}
