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
 *
 * <p>A nested interface that shares its name with another view model of the package adds its enclosing types:
 * {@code Login.Model} and {@code Cart.Model} give {@code BaseLoginModelImpl} and {@code BaseCartModelImpl}. If that
 * name is taken too, it is {@code BaseLogin_ModelImpl}.
 *
 * <p>A property of a type variable {@code T extends @Nullable Object} takes {@code null}. Its publisher is one of
 * {@code T}, and leaves {@code null} out.
 *
 * <p>{@code BaseFooBuilder} adds no method or member type to the model, so it cannot clash with yours. A name that is
 * taken gets an underscore: {@code default_(true)} for {@code isDefault()}, or {@code BaseFooBuilder_} if you have a
 * {@code BaseFooBuilder}. A constructor with a builder is left out where it would make a call such as
 * {@code super(scope, null)} ambiguous.
 */
@Documented
@Retention(RetentionPolicy.CLASS)
@Target({ElementType.METHOD, ElementType.TYPE}) // on a type only so that the processor can say what to do instead
public @interface Published {}
