/** Swing's dispatcher. Nothing here is API. */
@NullMarked
package dev.weft.swing.internal;

import org.jspecify.annotations.NullMarked;
