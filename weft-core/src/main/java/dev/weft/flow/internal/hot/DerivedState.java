package dev.weft.flow.internal.hot;

import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A state that is computed from one or two others when it is read.
 *
 * @param <A> the first input
 * @param <B> the second input
 * @param <R> the value
 */
@SuppressWarnings("ReferenceEquality")
final class DerivedState<A extends @Nullable Object, B extends @Nullable Object, R extends @Nullable Object>
        extends BaseState<R> {
    private final BaseState<A> first;
    private final @Nullable BaseState<B> second;
    private final BiFunction<? super A, ? super B, ? extends R> function;
    private final List<StateCell<?>> cells;

    /** Spares further readers the function, and gives them the same object. */
    private volatile @Nullable Computed<R> latest;

    private record Computed<R extends @Nullable Object>(
            @Nullable Object left, @Nullable Object right, R result) {}

    /** With no second input, the function must ignore its second argument. */
    DerivedState(
            BaseState<A> first, @Nullable BaseState<B> second, BiFunction<? super A, ? super B, ? extends R> function) {
        this.first = first;
        this.second = second;
        this.function = function;
        cells = second == null
                ? first.cells()
                : Stream.concat(first.cells().stream(), second.cells().stream())
                        .distinct()
                        .toList();
    }

    @Override
    List<StateCell<?>> cells() {
        return cells;
    }

    @Override
    @SuppressWarnings("NullAway") // an absent input is ignored
    R valueIn(StateSnapshot snapshot) {
        A left = first.valueIn(snapshot);
        B right = second == null ? null : second.valueIn(snapshot);
        Computed<R> known = latest;
        if (known == null || known.left() != left || known.right() != right) {
            known = new Computed<R>(left, right, function.apply(left, right));
            latest = known;
        }
        return known.result();
    }
}
