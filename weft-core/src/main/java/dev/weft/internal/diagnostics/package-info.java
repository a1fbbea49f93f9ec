/**
 * Dumps of running jobs in their three forms, and the search for deadlocks among them.
 *
 * <p>It may use {@code kernel}, which it reads through {@code JobView} and never changes, {@code time} and {@code util}.
 *
 * <p><b>Nothing here is API.</b> The class path shows its public types, but they may change or go in any release.
 */
@NullMarked
package dev.weft.internal.diagnostics;

import org.jspecify.annotations.NullMarked;
