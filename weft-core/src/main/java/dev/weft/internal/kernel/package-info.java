/**
 * The job tree, contexts, and the one way to wait. A {@code JobNode} is a place in the tree, a {@code Strand} is a
 * stack that runs bodies, and a {@code Waiter} suspends a strand. Their mutable state stays inside this package.
 *
 * <p>It may use {@code engine} and what is below that. It knows dispatchers only as {@code BaseDispatcher}, {@code
 * BoundThread}, {@code Turn} and {@code Ready}, and the default one by its public constant.
 *
 * <p><b>Nothing here is API.</b> The class path shows its public types, but they may change or go in any release.
 */
@NullMarked
package dev.weft.internal.kernel;

import org.jspecify.annotations.NullMarked;
