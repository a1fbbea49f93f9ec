/**
 * The kernel's third layer: running and waiting. A {@code CoroutineRunner} is a stack that runs bodies, and a {@code
 * Waiter} is the one way to suspend it.
 *
 * <p>It may use {@code job} and what is below that, and names no kind of scope.
 *
 * <p><b>Nothing here is API.</b> The class path shows its public types, but they may change or go in any release.
 */
@NullMarked
package dev.weft.internal.kernel.runner;

import org.jspecify.annotations.NullMarked;
