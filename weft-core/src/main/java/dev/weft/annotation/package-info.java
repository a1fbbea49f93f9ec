/** Annotations that tell tools how a method must be used. They have no effect at run time. */
@NullMarked
package dev.weft.annotation;

import org.jspecify.annotations.NullMarked;
