/**
 * The dispatchers that run coroutines on one particular thread, such as that of a UI toolkit.
 *
 * <p>It may use {@code dispatch} and what is below that.
 *
 * <p><b>Nothing here is API.</b> The class path shows its public types, but they may change or go in any release.
 */
@NullMarked
package dev.weft.internal.bound;

import org.jspecify.annotations.NullMarked;
