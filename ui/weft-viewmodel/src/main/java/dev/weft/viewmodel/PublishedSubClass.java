package dev.weft.viewmodel;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** On a class that extends a generated {@code BaseFooImpl}: makes that one extend another class than {@link ViewModelImpl}. */
@Documented
@Retention(RetentionPolicy.CLASS)
@Target(ElementType.TYPE)
public @interface PublishedSubClass {
    /** A subclass of {@link ViewModelImpl}. Its accessible constructors are forwarded. */
    Class<?> superClass();
}
