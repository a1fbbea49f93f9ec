/** A class as the checks see it: its calls, its variables, and where each of its functions runs. */
@NullMarked
package dev.weft.lint.code;

import org.jspecify.annotations.NullMarked;
