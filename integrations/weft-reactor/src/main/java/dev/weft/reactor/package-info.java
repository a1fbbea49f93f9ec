/** The bridge to Project Reactor: {@link dev.weft.reactor.Reactor} and {@link dev.weft.reactor.ReactorContext}. */
@NullMarked
package dev.weft.reactor;

import org.jspecify.annotations.NullMarked;
