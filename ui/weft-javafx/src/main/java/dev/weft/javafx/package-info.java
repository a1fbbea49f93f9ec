/** Coroutines that wait on the JavaFX application thread without freezing it, with event flows and bindings. */
@NullMarked
package dev.weft.javafx;

import org.jspecify.annotations.NullMarked;
