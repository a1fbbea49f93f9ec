/**
 * Operators that run their upstream, or work for its values, in further coroutines.
 *
 * <p>Of the flows' internal packages it may use its parent, {@code sequential} and {@code publisher}.
 *
 * <p><b>Nothing here is API.</b> The class path shows its public types, but they may change or go in any release.
 */
@NullMarked
package dev.weft.flow.internal.concurrent;

import org.jspecify.annotations.NullMarked;
