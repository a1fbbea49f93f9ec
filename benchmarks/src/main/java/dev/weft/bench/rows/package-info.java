/** The benchmarks, one {@link dev.weft.bench.Row} per class. */
@NullMarked
package dev.weft.bench.rows;

import org.jspecify.annotations.NullMarked;
