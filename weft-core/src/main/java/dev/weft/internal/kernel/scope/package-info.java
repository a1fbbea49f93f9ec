/**
 * The kernel's top layer: the kinds of coroutine and scope, and what each gives its caller.
 *
 * <p>It may use {@code runner} and what is below that.
 *
 * <p><b>Nothing here is API.</b> The class path shows its public types, but they may change or go in any release.
 */
@NullMarked
package dev.weft.internal.kernel.scope;

import org.jspecify.annotations.NullMarked;
