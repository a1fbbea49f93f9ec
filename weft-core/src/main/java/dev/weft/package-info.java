/**
 * Coroutines, their jobs, contexts and dispatchers. Start with {@link dev.weft.Coroutines}.
 *
 * <p>Everything here is thread-safe. A {@code null} argument is refused with a {@link NullPointerException} that names
 * it, unless the parameter is marked nullable.
 */
@NullMarked
package dev.weft;

import org.jspecify.annotations.NullMarked;
