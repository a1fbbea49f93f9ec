/**
 * The kernel's second layer: the job tree, with its contexts and failures. It knows what runs a job's body only as a
 * {@code JobRunner}, and the default dispatcher only by its public constant.
 *
 * <p>It may use {@code turn} and what is below that.
 *
 * <p><b>Nothing here is API.</b> The class path shows its public types, but they may change or go in any release.
 */
@NullMarked
package dev.weft.internal.kernel.job;

import org.jspecify.annotations.NullMarked;
