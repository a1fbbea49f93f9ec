package dev.weft.viewmodel;

import dev.weft.annotation.CheckReturnValue;
import dev.weft.flow.StateFlow;
import dev.weft.streams.Publisher;

/**
 * State for a view, as {@link Published} properties. They can be set from any thread, and observers see each one's
 * changes in order. A set fires will-change, stores the value, notifies the property's flow and publisher, and fires
 * did-change. A value that equals the present one fires nothing.
 */
public interface ViewModel {
    /** Whether the view should be hidden: the property "hidden", which begins as false. */
    boolean isHidden();

    /** Each change of any property, before the flow and the publisher have it. */
    Publisher<PropertyChange> propertyWillChange();

    /** Each change of any property, after the flow and the publisher have had it. */
    Publisher<PropertyChange> propertyDidChange();

    /**
     * The flow of the property with this name.
     *
     * @throws IllegalArgumentException if there is no such property
     */
    @CheckReturnValue
    StateFlow<?> flowForProperty(String name);

    /**
     * The publisher of the property with this name; of {@code Optional}s if it is nullable.
     *
     * @throws IllegalArgumentException if there is no such property
     */
    Publisher<?> publisherForProperty(String name);
}
