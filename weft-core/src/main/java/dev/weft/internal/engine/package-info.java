/**
 * The threads under coroutines: workers, the carriers of the tuned scheduler, fibers and interrupts. Nothing here knows
 * of jobs.
 *
 * <p>It may use {@code time} and {@code util}.
 *
 * <p><b>Nothing here is API.</b> The class path shows its public types, but they may change or go in any release.
 */
@NullMarked
package dev.weft.internal.engine;

import org.jspecify.annotations.NullMarked;
