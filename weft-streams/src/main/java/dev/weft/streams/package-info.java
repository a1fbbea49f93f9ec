/**
 * Publishers, for state and events: a value reaches its subscribers on the emitting thread, with no coroutine involved.
 * Start with {@link dev.weft.streams.Publishers}.
 */
@NullMarked
package dev.weft.streams;

import org.jspecify.annotations.NullMarked;
