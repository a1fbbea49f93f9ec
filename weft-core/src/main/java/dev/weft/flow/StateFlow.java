package dev.weft.flow;

import static dev.weft.internal.util.Arguments.notNull;

import dev.weft.ThrowingQuadFunction;
import dev.weft.ThrowingQuintFunction;
import dev.weft.ThrowingTriFunction;
import dev.weft.annotation.CheckReturnValue;
import dev.weft.flow.internal.Pair;
import dev.weft.flow.internal.hot.BaseState;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A hot flow of one current value. A subscriber gets that value and then the changes. A slow one skips to the latest,
 * and none gets two values in a row that are {@linkplain Object#equals equal}.
 *
 * @param <T> the value
 */
public sealed interface StateFlow<T extends @Nullable Object> extends SharedFlow<T>
        permits BaseState, MutableStateFlow {
    /** The current value. It never waits. */
    T value();

    /**
     * A state whose value is always the function of this one's. It needs no scope: the function runs in whoever reads
     * or collects, and throws there. It must be quick and free of effects, as it may run more than once for a value.
     * A subscriber of the result counts as a subscriber of this flow.
     */
    @CheckReturnValue
    <R extends @Nullable Object> StateFlow<R> mapState(Function<? super T, ? extends R> mapper);

    /** As {@link #mapState}, for two states. The function sees only pairs that were current at the same moment. */
    @CheckReturnValue
    <U extends @Nullable Object, R extends @Nullable Object> StateFlow<R> combineState(
            StateFlow<U> other, BiFunction<? super T, ? super U, ? extends R> combiner);

    /** As {@link #combineState(StateFlow, BiFunction)}, for three states. */
    @CheckReturnValue
    default <U extends @Nullable Object, V extends @Nullable Object, R extends @Nullable Object>
            StateFlow<R> combineState(
                    StateFlow<U> second,
                    StateFlow<V> third,
                    ThrowingTriFunction<? super T, ? super U, ? super V, ? extends R, RuntimeException> combiner) {
        notNull(combiner, "combiner");
        return this.<U, Pair<T, U>>combineState(notNull(second, "second"), Pair<T, U>::new)
                .<V, R>combineState(
                        notNull(third, "third"), (pair, c) -> combiner.apply(pair.first(), pair.second(), c));
    }

    /** As {@link #combineState(StateFlow, BiFunction)}, for four states. */
    @CheckReturnValue
    default <
                    U extends @Nullable Object,
                    V extends @Nullable Object,
                    W extends @Nullable Object,
                    R extends @Nullable Object>
            StateFlow<R> combineState(
                    StateFlow<U> second,
                    StateFlow<V> third,
                    StateFlow<W> fourth,
                    ThrowingQuadFunction<? super T, ? super U, ? super V, ? super W, ? extends R, RuntimeException>
                            combiner) {
        notNull(combiner, "combiner");
        return this.<U, Pair<T, U>>combineState(notNull(second, "second"), Pair<T, U>::new)
                .<V, W, R>combineState(
                        notNull(third, "third"),
                        notNull(fourth, "fourth"),
                        (pair, c, d) -> combiner.apply(pair.first(), pair.second(), c, d));
    }

    /** As {@link #combineState(StateFlow, BiFunction)}, for five states. */
    @CheckReturnValue
    default <
                    U extends @Nullable Object,
                    V extends @Nullable Object,
                    W extends @Nullable Object,
                    Y extends @Nullable Object,
                    R extends @Nullable Object>
            StateFlow<R> combineState(
                    StateFlow<U> second,
                    StateFlow<V> third,
                    StateFlow<W> fourth,
                    StateFlow<Y> fifth,
                    ThrowingQuintFunction<
                                    ? super T,
                                    ? super U,
                                    ? super V,
                                    ? super W,
                                    ? super Y,
                                    ? extends R,
                                    RuntimeException>
                            combiner) {
        notNull(combiner, "combiner");
        return this.<U, Pair<T, U>>combineState(notNull(second, "second"), Pair<T, U>::new)
                .<V, W, Y, R>combineState(
                        notNull(third, "third"),
                        notNull(fourth, "fourth"),
                        notNull(fifth, "fifth"),
                        (pair, c, d, e) -> combiner.apply(pair.first(), pair.second(), c, d, e));
    }
}
