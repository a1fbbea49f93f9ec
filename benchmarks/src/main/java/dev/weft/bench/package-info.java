/** The program behind {@code ./bench}: it finds the rows, measures each contender and prints the table. */
@NullMarked
package dev.weft.bench;

import org.jspecify.annotations.NullMarked;
