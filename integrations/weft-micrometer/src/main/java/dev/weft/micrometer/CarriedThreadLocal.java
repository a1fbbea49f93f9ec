package dev.weft.micrometer;

import io.micrometer.context.ThreadLocalAccessor;
import org.jspecify.annotations.Nullable;

/**
 * The value behind any accessor.
 *
 * @param <V> the value
 */
final class CarriedThreadLocal<V> implements Carried {
    private final ThreadLocalAccessor<V> accessor;
    private @Nullable V value;
    private @Nullable V ofThread;

    CarriedThreadLocal(ThreadLocalAccessor<V> accessor) {
        this.accessor = accessor;
        this.value = accessor.getValue();
    }

    @Override
    public void enter() {
        ofThread = accessor.getValue();
        if (value != null) {
            accessor.setValue(value);
        } else if (ofThread != null) {
            accessor.setValue();
        }
    }

    @Override
    public void leave() {
        boolean hadValue = value != null;
        value = accessor.getValue();
        if (ofThread != null) {
            accessor.restore(ofThread);
        } else if (hadValue || value != null) {
            accessor.restore();
        }
    }
}
