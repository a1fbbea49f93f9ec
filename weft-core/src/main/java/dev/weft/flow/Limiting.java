package dev.weft.flow;

import dev.weft.ThrowingBiFunction;
import dev.weft.ThrowingPredicate;
import org.jspecify.annotations.Nullable;

/** Operators that cut off the start or the end of a flow. */
final class Limiting {
    private Limiting() {}

    static <T extends @Nullable Object> Flow<T> take(Flow<T> upstream, long count) {
        return BaseFlow.<T>cold(sink -> {
            long[] left = {count};
            BaseFlow.<T>runWhile(upstream, value -> {
                sink.accept(value);
                return --left[0] > 0;
            });
        });
    }

    static <T extends @Nullable Object> Flow<T> takeWhile(Flow<T> upstream, ThrowingPredicate<? super T, ?> condition) {
        return BaseFlow.<T>cold(sink -> BaseFlow.<T>runWhile(upstream, value -> {
            boolean taken = condition.test(value);
            if (taken) {
                sink.accept(value);
            }
            return taken;
        }));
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
            BaseFlow.<T>run(dropWhile(upstream, _ -> left[0]-- > 0), sink);
        });
    }

    static <T extends @Nullable Object> Flow<T> dropWhile(Flow<T> upstream, ThrowingPredicate<? super T, ?> condition) {
        return BaseFlow.<T>cold(sink -> {
            boolean[] passing = {false};
            BaseFlow.<T>run(upstream, value -> {
                if (passing[0] || !condition.test(value)) {
                    passing[0] = true;
                    sink.accept(value);
                }
            });
        });
    }
}
