/** JavaFX's dispatcher. Nothing here is API. */
@NullMarked
package dev.weft.javafx.internal;

import org.jspecify.annotations.NullMarked;
