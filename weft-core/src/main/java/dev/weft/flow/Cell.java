package dev.weft.flow;

import org.jspecify.annotations.Nullable;

/**
 * A variable of one collection that lambdas can set, and that tells "nothing yet" from {@code null}.
 *
 * @param <T> its value
 */
final class Cell<T extends @Nullable Object> {
    private @Nullable T value;
    private boolean full;

    static <T extends @Nullable Object> Cell<T> of(T value) {
        var cell = new Cell<T>();
        cell.set(value);
        return cell;
    }

    boolean isFull() {
        return full;
    }

    T set(T next) {
        value = next;
        full = true;
        return next;
    }

    @SuppressWarnings("NullAway") // callers know that it is full
    T get() {
        return value;
    }

    /** Empties it, so that it keeps nothing reachable. */
    T take() {
        T taken = get();
        value = null;
        full = false;
        return taken;
    }

    @Nullable
    T orNull() {
        return value;
    }
}
