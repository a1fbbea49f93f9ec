/** Thread-locals that follow every coroutine: {@link dev.weft.micrometer.ContextPropagation}. */
@NullMarked
package dev.weft.micrometer;

import org.jspecify.annotations.NullMarked;
