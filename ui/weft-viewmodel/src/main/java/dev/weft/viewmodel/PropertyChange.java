package dev.weft.viewmodel;

import static dev.weft.internal.util.Arguments.notNull;

import org.jspecify.annotations.Nullable;

/**
 * One change of a view model's property.
 *
 * @param name the property's name, such as "title" for {@code getTitle()}
 * @param oldValue its value before
 * @param newValue its value after
 */
public record PropertyChange(
        String name, @Nullable Object oldValue, @Nullable Object newValue) {
    /** Makes one. */
    public PropertyChange {
        notNull(name, "name");
    }
}
