/**
 * What all flows are made of: the base class, the sink, the guard on a user's body, and the stages of a chain.
 *
 * <p>It may use the public API, {@code kernel}, {@code waits}, {@code time} and {@code util}, and none of its subpackages.
 *
 * <p><b>Nothing here is API.</b> The class path shows its public types, but they may change or go in any release.
 */
@NullMarked
package dev.weft.flow.internal;

import org.jspecify.annotations.NullMarked;
