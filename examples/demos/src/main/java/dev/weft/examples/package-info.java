/** The programs behind {@code ./demo}. */
@NullMarked
package dev.weft.examples;

import org.jspecify.annotations.NullMarked;
