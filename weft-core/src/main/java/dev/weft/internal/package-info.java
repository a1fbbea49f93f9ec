/**
 * The kernel behind {@code dev.weft}: the job tree, turns, and the one way to wait.
 *
 * <p>A {@link dev.weft.internal.JobNode} is a place in the tree, a {@link dev.weft.internal.Strand} is a stack that
 * runs bodies, and a {@link dev.weft.internal.Waiter} suspends a strand.
 *
 * <p><b>Nothing here is API.</b> The package is not exported to applications. The class path shows its public types
 * all the same, but they may change or go in any release.
 */
@NullMarked
package dev.weft.internal;

import org.jspecify.annotations.NullMarked;
