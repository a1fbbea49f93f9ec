package dev.weft.flow.internal;

import org.jspecify.annotations.Nullable;

/**
 * The downstream of an operator. Between operators nothing is checked or wrapped: a value is one plain call.
 *
 * @param <T> the values
 */
@FunctionalInterface
public interface Sink<T extends @Nullable Object> {
    void accept(T value) throws Exception;

    static <T extends @Nullable Object> Sink<T> ignoring() {
        return _ -> {};
    }
}
