/**
 * Clocks and timers, and the one thread that fires them.
 *
 * <p>It may use {@code util}.
 *
 * <p><b>Nothing here is API.</b> The class path shows its public types, but they may change or go in any release.
 */
@NullMarked
package dev.weft.internal.time;

import org.jspecify.annotations.NullMarked;
