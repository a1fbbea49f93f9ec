package dev.weft.annotation;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Marks a wait: a method that throws {@link dev.weft.CancelledError} when a cancelled coroutine calls it. The warnings of
 * {@code weft-lint} go by this annotation. It follows calls within one top-level class, so put the annotation on a method of
 * your own to have that method's callers in other classes checked too.
 */
@Documented
@Retention(RetentionPolicy.CLASS)
@Target(ElementType.METHOD)
public @interface Waits {}
