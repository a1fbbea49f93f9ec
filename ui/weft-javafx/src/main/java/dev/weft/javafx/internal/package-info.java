/**
 * JavaFX's dispatcher.
 *
 * <p><b>Nothing here is API.</b> The package is not exported to applications. The class path shows its public types
 * all the same, but they may change or go in any release.
 */
@NullMarked
package dev.weft.javafx.internal;

import org.jspecify.annotations.NullMarked;
