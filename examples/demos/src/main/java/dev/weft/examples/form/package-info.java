/** {@code ./demo form}: a validated form and a loaded table, on a generated view model. */
@NullMarked
package dev.weft.examples.form;

import org.jspecify.annotations.NullMarked;
