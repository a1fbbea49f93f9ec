package dev.weft.flow;

import org.jspecify.annotations.Nullable;

/**
 * Two values on their way to a function of more.
 *
 * @param <A> the first
 * @param <B> the second
 */
record Pair<A extends @Nullable Object, B extends @Nullable Object>(A first, B second) {}
