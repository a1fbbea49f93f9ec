package dev.weft.flow;

import org.jspecify.annotations.Nullable;

/**
 * A value of a flow with its position.
 *
 * @param <T> the type of the value
 * @param index how many values came before it
 * @param value the value
 */
public record IndexedValue<T extends @Nullable Object>(long index, T value) {}
