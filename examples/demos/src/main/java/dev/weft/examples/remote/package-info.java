/**
 * Serves a flow to another process over RSocket. Start {@link dev.weft.examples.remote.NumberServer}, and give the port
 * that it prints to {@link dev.weft.examples.remote.NumberClient}.
 */
@NullMarked
package dev.weft.examples.remote;

import org.jspecify.annotations.NullMarked;
