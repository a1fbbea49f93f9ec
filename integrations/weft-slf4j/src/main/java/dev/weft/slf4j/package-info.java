/** Logging context that follows a coroutine and its children. */
@NullMarked
package dev.weft.slf4j;

import org.jspecify.annotations.NullMarked;
