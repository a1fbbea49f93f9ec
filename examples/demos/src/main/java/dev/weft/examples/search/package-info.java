/** Searches files as the user types. Start reading at {@link dev.weft.examples.search.SearchModel}. */
@NullMarked
package dev.weft.examples.search;

import org.jspecify.annotations.NullMarked;
