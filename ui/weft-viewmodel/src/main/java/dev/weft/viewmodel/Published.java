package dev.weft.viewmodel;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Marks an accessor of a {@link ViewModel} interface as an observable property: {@code title()}, {@code getTitle()} or
 * {@code isOn()}. For an interface {@code Foo}, {@code weft-viewmodel-processor} writes the class {@code BaseFooImpl}
 * with a setter, a flow, a publisher and bindings for each. A property refuses {@code null} unless it is marked with an
 * annotation named {@code Nullable}.
 */
@Documented
@Retention(RetentionPolicy.CLASS)
@Target({ElementType.METHOD, ElementType.TYPE}) // on a type only so that the processor can say what to do instead
public @interface Published {}
