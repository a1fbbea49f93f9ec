/** HTTP clients whose calls cancellation ends on any thread. */
@NullMarked
package dev.weft.spring.http;

import org.jspecify.annotations.NullMarked;
