/**
 * The kernel behind {@code dev.weft}: the job tree, turns, and the one way to wait. Nothing here is API.
 *
 * <p>A {@link dev.weft.internal.JobNode} is a place in the tree, a {@link dev.weft.internal.Strand} is a stack that
 * runs bodies, and a {@link dev.weft.internal.Waiter} suspends a strand.
 */
@NullMarked
package dev.weft.internal;

import org.jspecify.annotations.NullMarked;
