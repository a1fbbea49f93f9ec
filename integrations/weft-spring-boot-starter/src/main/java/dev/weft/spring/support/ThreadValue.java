package dev.weft.spring.support;

import dev.weft.CoroutineContext;
import dev.weft.ThreadContextElement;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Gives a coroutine's thread one value, in a place that has a getter and a setter.
 *
 * @param <T> the value
 */
public record ThreadValue<T>(
        CoroutineContext.Key<?> key, Supplier<@Nullable T> getter, Consumer<@Nullable T> setter, T value)
        implements ThreadContextElement<@Nullable T> {
    @Override
    public @Nullable T updateThreadContext() {
        T previous = getter.get();
        setter.accept(value);
        return previous;
    }

    @Override
    public void restoreThreadContext(@Nullable T previous) {
        setter.accept(previous);
    }
}
