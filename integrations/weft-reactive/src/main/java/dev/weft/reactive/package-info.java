/** The bridge to {@code org.reactivestreams}. */
@NullMarked
package dev.weft.reactive;

import org.jspecify.annotations.NullMarked;
