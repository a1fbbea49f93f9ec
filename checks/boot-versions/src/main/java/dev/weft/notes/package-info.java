/** An ordinary application, whose source is the same on every version of Spring Boot. */
@NullMarked
package dev.weft.notes;

import org.jspecify.annotations.NullMarked;
