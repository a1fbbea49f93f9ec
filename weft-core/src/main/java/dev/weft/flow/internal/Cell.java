package dev.weft.flow.internal;

import org.jspecify.annotations.Nullable;

/**
 * A variable of one collection that lambdas can set, and that tells "nothing yet" from {@code null}.
 *
 * @param <T> its value
 */
public final class Cell<T extends @Nullable Object> {
    private @Nullable T value;
    private boolean full;

    public static <T extends @Nullable Object> Cell<T> of(T value) {
        var cell = new Cell<T>();
        cell.set(value);
        return cell;
    }

    public boolean isFull() {
        return full;
    }

    public T set(T next) {
        value = next;
        full = true;
        return next;
    }

    @SuppressWarnings("NullAway") // callers know that it is full
    public T get() {
        return value;
    }

    /** Empties it, so that it keeps nothing reachable. */
    public T take() {
        T taken = get();
        value = null;
        full = false;
        return taken;
    }

    public @Nullable T orNull() {
        return value;
    }
}
