package dev.weft.flow.internal.sequential;

import dev.weft.ThrowingBiFunction;
import dev.weft.ThrowingPredicate;
import dev.weft.flow.Flow;
import dev.weft.flow.FlowCollector;
import dev.weft.flow.internal.BaseFlow;
import dev.weft.flow.internal.GuardedCollector;
import dev.weft.flow.internal.Limit;
import dev.weft.flow.internal.Stages;
import org.jspecify.annotations.Nullable;

/** Operators that cut off the start or the end of a flow. */
public final class Limiting {
    private Limiting() {}

    public static <T extends @Nullable Object> Flow<T> take(Flow<T> upstream, long count) {
        return BaseFlow.<T>cold(sink -> new Limit<T>(_ -> true, count).run(upstream, sink));
    }

    public static <T extends @Nullable Object> Flow<T> takeWhile(
            Flow<T> upstream, ThrowingPredicate<? super T, ?> condition) {
        return BaseFlow.<T>cold(sink -> new Limit<T>(condition, Long.MAX_VALUE).run(upstream, sink));
    }

    public static <T extends @Nullable Object, R extends @Nullable Object> Flow<R> transformWhile(
            Flow<T> upstream, ThrowingBiFunction<? super T, FlowCollector<R>, Boolean, ?> body) {
        return BaseFlow.<R>cold(sink -> BaseFlow.<T>runWhile(upstream, value -> {
            boolean[] goesOn = {false};
            GuardedCollector.<R>run(sink, out -> goesOn[0] = body.apply(value, out));
            return goesOn[0];
        }));
    }

    public static <T extends @Nullable Object> Flow<T> drop(Flow<T> upstream, long count) {
        return BaseFlow.<T>cold(sink -> {
            long[] left = {count};
            BaseFlow.<T>run(upstream, new Stages.Filter<T>(_ -> --left[0] < 0, sink));
        });
    }

    public static <T extends @Nullable Object> Flow<T> dropWhile(
            Flow<T> upstream, ThrowingPredicate<? super T, ?> condition) {
        return BaseFlow.<T>cold(sink -> {
            boolean[] passing = {false};
            BaseFlow.<T>run(
                    upstream, new Stages.Filter<T>(value -> passing[0] || (passing[0] = !condition.test(value)), sink));
        });
    }
}
