package dev.weft.viewmodel;

import dev.weft.flow.Flow;
import dev.weft.flow.MutableStateFlow;
import dev.weft.flow.StateFlow;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Reads a derived state for the property that is bound to it. Several threads may do so at once. A reading counts only
 * if no other was recorded while it was taken, so the one with the latest time has seen every change.
 *
 * @param <T> the value
 */
final class Derivation<T extends @Nullable Object> {
    /** The value, and what the inputs that are no properties held at that moment. */
    private record Reading<T extends @Nullable Object>(T value, List<@Nullable Object> others) {}

    private record Comparison(
            List<@Nullable Object> others, @Nullable Version<? extends Reading<?>> last) {
        boolean isOutdated() {
            return last == null || !last.value().others().equals(others);
        }
    }

    private final StateFlow<List<@Nullable Object>> others;
    private final StateFlow<Reading<T>> readings;
    private final Consumer<Version<T>> onChange;
    private final MutableStateFlow<@Nullable Version<Reading<T>>> last =
            MutableStateFlow.<@Nullable Version<Reading<T>>>of(null);

    Derivation(StateFlow<? extends T> source, List<StateFlow<?>> otherInputs, Consumer<Version<T>> onChange) {
        StateFlow<List<@Nullable Object>> all = MutableStateFlow.of(new ArrayList<@Nullable Object>());
        for (StateFlow<?> input : otherInputs) {
            all = all.combineState(input, Derivation::plus);
        }
        this.others = all;
        this.readings = source.combineState(others, Reading<T>::new);
        this.onChange = onChange;
    }

    private static List<@Nullable Object> plus(List<@Nullable Object> values, @Nullable Object value) {
        var longer = new ArrayList<@Nullable Object>(values);
        longer.add(value);
        return longer;
    }

    /** Passes on the present value, unless it is the one passed on last. Throws what the state's function throws. */
    void update() {
        Version<Reading<T>> before;
        Version<Reading<T>> next;
        do {
            before = last.value();
            next = Version.now(readings.value());
        } while (!last.compareAndSet(before, next));
        T value = next.value().value();
        if (before == null || !Objects.equals(before.value().value(), value)) {
            onChange.accept(new Version<T>(value, next.time()));
        }
    }

    /**
     * Emits when an input that is no property differs from the last reading. Collecting that input alone would miss a
     * value that came and went, although an update for a property's sake may have read it.
     */
    Flow<?> changesOfOthers() {
        return others.<@Nullable Version<Reading<T>>, Comparison>combineState(last, Comparison::new)
                .filter(Comparison::isOutdated);
    }
}
