/** Keeps Spring's retries from repeating work that was cancelled, or whose outcome is unknown. */
@NullMarked
package dev.weft.spring.retry;

import org.jspecify.annotations.NullMarked;
