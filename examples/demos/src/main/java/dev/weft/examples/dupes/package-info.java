/** Finds files with identical content. Start reading at {@link dev.weft.examples.dupes.DuplicateFinder}. */
@NullMarked
package dev.weft.examples.dupes;

import org.jspecify.annotations.NullMarked;
