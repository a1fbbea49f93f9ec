/** Weft's auto-configuration for Spring Boot. Applications need none of its classes. */
@NullMarked
package dev.weft.spring;

import org.jspecify.annotations.NullMarked;
