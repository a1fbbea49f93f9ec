/**
 * Argument checks, queues, the spin lock, and other small tools that know nothing of coroutines.
 *
 * <p>It may use only the JDK.
 *
 * <p><b>Nothing here is API.</b> The class path shows its public types, but they may change or go in any release.
 */
@NullMarked
package dev.weft.internal.util;

import org.jspecify.annotations.NullMarked;
