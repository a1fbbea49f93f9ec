/** Coroutines that wait on Swing's event thread without freezing it, with event flows and bindings. */
@NullMarked
package dev.weft.swing;

import org.jspecify.annotations.NullMarked;
