/**
 * Channels, which pass elements from one coroutine or thread to another, and {@link dev.weft.channel.Select select}.
 * Start with {@link dev.weft.channel.Channel}.
 */
@NullMarked
package dev.weft.channel;

import org.jspecify.annotations.NullMarked;
