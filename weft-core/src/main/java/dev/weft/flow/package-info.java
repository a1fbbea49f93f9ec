/** Flows: streams of values whose producers and collectors may wait. Start with {@link dev.weft.flow.Flow}. */
@NullMarked
package dev.weft.flow;

import org.jspecify.annotations.NullMarked;
