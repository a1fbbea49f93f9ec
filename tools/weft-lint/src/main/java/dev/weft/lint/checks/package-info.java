/** One class for each warning, named as the warning is. */
@NullMarked
package dev.weft.lint.checks;

import org.jspecify.annotations.NullMarked;
