/**
 * Sources, operators and terminal operations that run in the collector's own coroutine.
 *
 * <p>Of the flows' internal packages it may use only its parent.
 *
 * <p><b>Nothing here is API.</b> The class path shows its public types, but they may change or go in any release.
 */
@NullMarked
package dev.weft.flow.internal.sequential;

import org.jspecify.annotations.NullMarked;
