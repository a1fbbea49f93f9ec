/**
 * Shared flows, states, and the sharing of a cold flow.
 *
 * <p>Of the flows' internal packages it may use its parent and {@code concurrent}.
 *
 * <p><b>Nothing here is API.</b> The class path shows its public types, but they may change or go in any release.
 */
@NullMarked
package dev.weft.flow.internal.hot;

import org.jspecify.annotations.NullMarked;
