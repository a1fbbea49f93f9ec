package dev.weft.flow.internal.hot;

import static dev.weft.internal.util.Arguments.notNull;

import dev.weft.Action;
import dev.weft.channel.Overflow;
import dev.weft.flow.StateFlow;
import dev.weft.flow.internal.Sink;
import dev.weft.internal.kernel.runner.CoroutineRunner;
import dev.weft.internal.util.HasInputs;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Any state: a function of one or more {@link StateCell}s.
 *
 * @param <T> the value
 */
public abstract non-sealed class BaseState<T extends @Nullable Object> extends HotFlow<T>
        implements StateFlow<T>, HasInputs {
    /** The cells that it depends on, each once. */
    abstract List<StateCell<?>> cells();

    /** Its value at the moment of a snapshot that includes its cells. */
    abstract T valueIn(StateSnapshot snapshot);

    @Override
    public final List<?> inputs() {
        return cells();
    }

    @Override
    public T value() {
        return valueIn(new StateSnapshot(cells()));
    }

    @Override
    public final List<T> replayCache() {
        return Collections.singletonList(value());
    }

    @Override
    final boolean behavesLikeBuffer(int capacity, Overflow overflow) {
        boolean conflates = (capacity == 0 || capacity == 1) && overflow == Overflow.DROP_OLDEST;
        return conflates ? !StateSnapshot.skipsNothing(cells()) : super.behavesLikeBuffer(capacity, overflow);
    }

    @Override
    public final <R extends @Nullable Object> StateFlow<R> mapState(Function<? super T, ? extends R> mapper) {
        notNull(mapper, "mapper");
        return new DerivedState<T, T, R>(this, null, (value, _) -> mapper.apply(value));
    }

    @Override
    public final <U extends @Nullable Object, R extends @Nullable Object> StateFlow<R> combineState(
            StateFlow<U> other, BiFunction<? super T, ? super U, ? extends R> combiner) {
        return new DerivedState<T, U, R>(this, (BaseState<U>) notNull(other, "other"), notNull(combiner, "combiner"));
    }

    @Override
    final void subscribe(Sink<T> sink, Action<?> subscribed) throws Exception {
        CoroutineRunner runner = CoroutineRunner.checkActive();
        List<StateCell<?>> cells = cells();
        var snapshot = new StateSnapshot(cells);
        Runnable leave = evenIfAbandoned(runner, () -> cells.forEach(cell -> cell.subscribers.add(-1)));
        cells.forEach(cell -> cell.subscribers.add(1));
        try {
            subscribed.run();
            if (!StateSnapshot.skipsNothing(cells)) {
                snapshot.advance();
            }
            CoroutineRunner.checkActive(runner);
            T last = valueIn(snapshot);
            sink.accept(last);
            while (true) {
                snapshot.awaitChange(runner);
                CoroutineRunner.checkActive(runner);
                snapshot.advance();
                T value = valueIn(snapshot);
                boolean differs = !Objects.equals(last, value);
                last = value; // even if equal, so that the older one is let go
                if (differs) {
                    sink.accept(value);
                }
            }
        } finally {
            leave.run();
        }
    }
}
