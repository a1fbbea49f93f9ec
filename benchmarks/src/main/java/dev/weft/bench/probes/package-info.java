/** Measurements of a whole JVM: its heap, its cold start, its idle threads. */
@NullMarked
package dev.weft.bench.probes;

import org.jspecify.annotations.NullMarked;
