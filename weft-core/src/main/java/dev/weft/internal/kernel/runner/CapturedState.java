package dev.weft.internal.kernel.runner;

import dev.weft.CoroutineContext;
import dev.weft.ThreadContextElement;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What some thread-locals or scoped values held on a launcher's thread. {@link ThreadState} makes the bindings. */
public final class CapturedState implements ThreadContextElement<List<CapturedState.Value<?>>> {
    private static final CoroutineContext.Key<CapturedState> KEY = new CoroutineContext.Key<>("CapturedState");

    /**
     * A thread-local and a value for it.
     *
     * @param <T> the value
     */
    public record Value<T extends @Nullable Object>(ThreadLocal<T> variable, T value) {
        static <T extends @Nullable Object> Value<T> now(ThreadLocal<T> variable) {
            return new Value<T>(variable, variable.get());
        }

        /** Sets it, and returns what it replaces. */
        Value<T> swap() {
            Value<T> previous = Value.<T>now(variable);
            variable.set(value);
            return previous;
        }
    }

    final ScopedValue.@Nullable Carrier bindings;
    private final List<Value<?>> values;

    private CapturedState(ScopedValue.@Nullable Carrier bindings, List<Value<?>> values) {
        this.bindings = bindings;
        this.values = values;
    }

    public static @Nullable CapturedState ofScopedValues(List<ScopedValue<?>> variables) {
        ScopedValue.Carrier bindings = null;
        for (ScopedValue<?> variable : variables) {
            if (variable.isBound()) {
                bindings = plus(bindings, variable);
            }
        }
        return bindings == null ? null : new CapturedState(bindings, List.of());
    }

    private static <T> ScopedValue.Carrier plus(ScopedValue.@Nullable Carrier bindings, ScopedValue<T> variable) {
        return bindings == null
                ? ScopedValue.where(variable, variable.get())
                : bindings.where(variable, variable.get());
    }

    public static CapturedState ofThreadLocals(List<ThreadLocal<?>> variables) {
        List<Value<?>> values = new ArrayList<>(variables.size());
        variables.forEach(variable -> values.add(Value.now(variable)));
        return new CapturedState(null, values);
    }

    @Override
    public List<Value<?>> updateThreadContext() {
        List<Value<?>> previous = new ArrayList<>(values.size());
        values.forEach(value -> previous.add(value.swap()));
        return previous;
    }

    @Override
    public void restoreThreadContext(List<Value<?>> previous) {
        previous.reversed().forEach(Value::swap);
    }

    @Override
    public CoroutineContext.Key<?> key() {
        return KEY;
    }
}
