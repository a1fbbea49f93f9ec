/**
 * Waits that are built on the kernel as channels and locks are: for time, for futures and for several jobs.
 *
 * <p>It may use {@code kernel} and what is below that.
 *
 * <p><b>Nothing here is API.</b> The class path shows its public types, but they may change or go in any release.
 */
@NullMarked
package dev.weft.internal.waits;

import org.jspecify.annotations.NullMarked;
