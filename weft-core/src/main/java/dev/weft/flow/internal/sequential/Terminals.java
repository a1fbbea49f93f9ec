package dev.weft.flow.internal.sequential;

import dev.weft.ThrowingBiFunction;
import dev.weft.ThrowingConsumer;
import dev.weft.flow.Flow;
import dev.weft.flow.internal.BaseFlow;
import dev.weft.flow.internal.Cell;
import dev.weft.flow.internal.Limit;
import dev.weft.flow.internal.Sink;
import dev.weft.flow.internal.Stages;
import dev.weft.internal.kernel.job.Failures;
import dev.weft.internal.kernel.runner.CoroutineRunner;
import dev.weft.internal.kernel.scope.TimeoutRule;
import java.util.Collection;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.function.BiConsumer;
import java.util.stream.Collector;
import org.jspecify.annotations.Nullable;

/** Operations that collect a flow in the calling coroutine. A checked failure comes out of them wrapped. */
public final class Terminals {
    private Terminals() {}

    public static <T extends @Nullable Object> void collect(Flow<T> flow, ThrowingConsumer<? super T, ?> action) {
        Terminals.<T>run(flow, new Stages.Collect<T>(action, Sink.<T>ignoring()));
    }

    private static <T extends @Nullable Object> void run(Flow<T> flow, Sink<T> sink) {
        CoroutineRunner.checkActive();
        Failures.runUnchecked(() -> BaseFlow.<T>run(flow, sink));
    }

    public static <T extends @Nullable Object, C extends Collection<T>> C into(Flow<T> flow, C collection) {
        Terminals.<T>collect(flow, collection::add);
        return collection;
    }

    public static <T extends @Nullable Object, A extends @Nullable Object, R extends @Nullable Object> R collect(
            Flow<T> flow, Collector<? super T, A, R> collector) {
        A container = collector.supplier().get();
        BiConsumer<A, ? super T> accumulator = collector.accumulator();
        Terminals.<T>collect(flow, value -> accumulator.accept(container, value));
        return collector.finisher().apply(container);
    }

    public static <T extends @Nullable Object, R extends @Nullable Object> R fold(
            Flow<T> flow, R seed, ThrowingBiFunction<? super R, ? super T, ? extends R, ?> step) {
        var total = new Stages.Total<T, R>(seed, step);
        Terminals.<T>run(flow, new Stages.Fold<T, R>(total, Sink.<R>ignoring()));
        return total.value;
    }

    public static long count(Flow<?> flow) {
        long[] count = {0};
        flow.collect(_ -> count[0]++);
        return count[0];
    }

    public static <T extends @Nullable Object> Cell<T> last(Flow<T> flow) {
        var last = new Cell<T>();
        Terminals.<T>collect(flow, last::set);
        return last;
    }

    public static <T extends @Nullable Object> Cell<T> first(Flow<T> flow) {
        var first = new Cell<T>();
        CoroutineRunner.checkActive();
        // The value may have been taken from a channel, so a timeout that has only just expired lets it through.
        Failures.runUnchecked(() -> new Limit<T>(_ -> true, 1).run(flow, first::set, TimeoutRule::checkActiveOrLate));
        return first;
    }

    public static <T extends @Nullable Object> T single(Flow<T> flow) {
        var only = new Cell<T>();
        Terminals.<T>collect(flow, value -> {
            if (only.isFull()) {
                throw new IllegalArgumentException(
                        "single() found more than one value in the flow. Use first() or last() to pick one");
            }
            only.set(value);
        });
        return Terminals.<T>required(only, "single");
    }

    public static <T extends @Nullable Object> @Nullable T singleOrNull(Flow<T> flow) {
        List<T> values = flow.take(2).toList();
        return values.size() == 1 ? values.getFirst() : null;
    }

    public static <T extends @Nullable Object> T required(Cell<T> cell, String operation) {
        if (!cell.isFull()) {
            throw empty(operation);
        }
        return cell.get();
    }

    private static NoSuchElementException empty(String operation) {
        String fix = operation.equals("reduce") ? "fold" : operation + "OrNull";
        return new NoSuchElementException(
                operation + "() found no value in the flow. Use " + fix + "() if it may be empty");
    }
}
