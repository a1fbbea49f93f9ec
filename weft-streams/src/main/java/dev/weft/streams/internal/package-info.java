/**
 * What publishers and view models share: the loop that serialises signals and holds back what callbacks throw.
 *
 * <p>It may use the core's {@code kernel} and {@code util}.
 *
 * <p><b>Nothing here is API.</b> The class path shows its public types, but they may change or go in any release.
 */
@NullMarked
package dev.weft.streams.internal;

import org.jspecify.annotations.NullMarked;
