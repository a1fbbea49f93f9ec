/** A data source whose statements stop at the server when their coroutine is cancelled. */
@NullMarked
package dev.weft.jdbc;

import org.jspecify.annotations.NullMarked;
