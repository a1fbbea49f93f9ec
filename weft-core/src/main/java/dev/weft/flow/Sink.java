package dev.weft.flow;

import org.jspecify.annotations.Nullable;

/**
 * The downstream of an operator. Between operators nothing is checked or wrapped: a value is one plain call.
 *
 * @param <T> the values
 */
@FunctionalInterface
interface Sink<T extends @Nullable Object> {
    void accept(T value) throws Exception;

    static <T extends @Nullable Object> Sink<T> ignoring() {
        return _ -> {};
    }
}
