package dev.weft.flow;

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
    <R extends @Nullable Object> StateFlow<R> mapState(Function<? super T, ? extends R> mapper);

    /** As {@link #mapState}, for two states. The function sees only pairs that were current at the same moment. */
    <U extends @Nullable Object, R extends @Nullable Object> StateFlow<R> combineState(
            StateFlow<U> other, BiFunction<? super T, ? super U, ? extends R> combiner);
}
