/** Whole programs, each written once for Weft, for plain virtual threads and for kotlinx.coroutines. */
@NullMarked
package dev.weft.bench.programs;

import org.jspecify.annotations.NullMarked;
