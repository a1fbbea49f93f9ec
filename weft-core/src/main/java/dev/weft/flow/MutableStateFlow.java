package dev.weft.flow;

import dev.weft.ThrowingFunction;
import dev.weft.annotation.CheckReturnValue;
import dev.weft.flow.internal.hot.StateCell;
import org.jspecify.annotations.Nullable;

/**
 * A {@link StateFlow} to write to. Writes are atomic and never wait, and a value that equals the current one changes
 * nothing. Only {@link #emit} checks for cancellation; {@link #tryEmit} always succeeds.
 *
 * @param <T> the value
 */
public sealed interface MutableStateFlow<T extends @Nullable Object> extends StateFlow<T>, MutableSharedFlow<T>
        permits StateCell {
    /** A state that begins with this value. */
    @CheckReturnValue
    static <T extends @Nullable Object> MutableStateFlow<T> of(T initial) {
        return new StateCell<T>(initial, false);
    }

    /** Makes this the current value. */
    void setValue(T value);

    /** Sets the value if the current one equals the expected one, and returns whether it did. */
    boolean compareAndSet(T expected, T value);

    /** Replaces the value with the function of it. The function runs again if another write comes in between. */
    default <X extends Exception> void update(ThrowingFunction<? super T, ? extends T, X> change) throws X {
        updateAndGet(change);
    }

    /** As {@link #update}, and returns the new value. */
    <X extends Exception> T updateAndGet(ThrowingFunction<? super T, ? extends T, X> change) throws X;

    /** As {@link #update}, and returns the old value. */
    <X extends Exception> T getAndUpdate(ThrowingFunction<? super T, ? extends T, X> change) throws X;

    /** A view that cannot be cast back to write. */
    @CheckReturnValue
    StateFlow<T> asStateFlow();
}
