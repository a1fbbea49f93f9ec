/**
 * What the toolkit modules have in common: listening, click policies, bindings and the difference of lists.
 *
 * <p>It may use the public API, and the core's {@code bound} and {@code util}.
 *
 * <p><b>Nothing here is API.</b> The class path shows its public types, but they may change or go in any release.
 */
@NullMarked
package dev.weft.internal.ui;

import org.jspecify.annotations.NullMarked;
