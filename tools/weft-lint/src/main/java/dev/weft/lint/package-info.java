/** The plugin: when the checks run, and what becomes of their warnings. */
@NullMarked
package dev.weft.lint;

import org.jspecify.annotations.NullMarked;
