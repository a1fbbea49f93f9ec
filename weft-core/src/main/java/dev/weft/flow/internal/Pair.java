package dev.weft.flow.internal;

import org.jspecify.annotations.Nullable;

/**
 * Two values on their way to a function of more.
 *
 * @param <A> the first
 * @param <B> the second
 */
public record Pair<A extends @Nullable Object, B extends @Nullable Object>(A first, B second) {}
