/** {@code ./demo crawl}: a polite link checker. */
@NullMarked
package dev.weft.examples.crawl;

import org.jspecify.annotations.NullMarked;
