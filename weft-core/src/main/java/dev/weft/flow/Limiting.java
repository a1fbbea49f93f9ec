package dev.weft.flow;

import dev.weft.ThrowingBiFunction;
import dev.weft.ThrowingPredicate;
import org.jspecify.annotations.Nullable;

/** Operators that cut off the start or the end of a flow. */
final class Limiting {
    private Limiting() {}

    static <T extends @Nullable Object> Flow<T> take(Flow<T> upstream, long count) {
        return BaseFlow.<T>cold(sink -> new Limit<T>(_ -> true, count).run(upstream, sink));
    }

    static <T extends @Nullable Object> Flow<T> takeWhile(Flow<T> upstream, ThrowingPredicate<? super T, ?> condition) {
        return BaseFlow.<T>cold(sink -> new Limit<T>(condition, Long.MAX_VALUE).run(upstream, sink));
    }

    static <T extends @Nullable Object, R extends @Nullable Object> Flow<R> transformWhile(
            Flow<T> upstream, ThrowingBiFunction<? super T, FlowCollector<R>, Boolean, ?> body) {
        return BaseFlow.<R>cold(sink -> BaseFlow.<T>runWhile(upstream, value -> {
            boolean[] goesOn = {false};
            GuardedCollector.<R>run(sink, out -> goesOn[0] = body.apply(value, out));
            return goesOn[0];
        }));
    }

    static <T extends @Nullable Object> Flow<T> drop(Flow<T> upstream, long count) {
        return BaseFlow.<T>cold(sink -> {
            long[] left = {count};
            BaseFlow.<T>run(upstream, new Stages.Filter<T>(_ -> --left[0] < 0, sink));
        });
    }

    static <T extends @Nullable Object> Flow<T> dropWhile(Flow<T> upstream, ThrowingPredicate<? super T, ?> condition) {
        return BaseFlow.<T>cold(sink -> {
            boolean[] passing = {false};
            BaseFlow.<T>run(upstream, new Stages.Filter<T>(value -> passing[0] || (passing[0] = !condition.test(value)), sink));
        });
    }
}
