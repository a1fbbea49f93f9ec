/**
 * The kernel's first layer: dispatchers as the kernel sees them. One grants a {@code Turn} to what is {@code Ready}.
 *
 * <p>It may use {@code engine} and what is below that.
 *
 * <p><b>Nothing here is API.</b> The class path shows its public types, but they may change or go in any release.
 */
@NullMarked
package dev.weft.internal.kernel.turn;

import org.jspecify.annotations.NullMarked;
