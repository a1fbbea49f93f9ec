package dev.weft.javafx;

import static dev.weft.internal.util.Arguments.notNull;

import dev.weft.CoroutineScope;
import dev.weft.Job;
import dev.weft.flow.Flow;
import dev.weft.flow.MutableStateFlow;
import dev.weft.flow.StateFlow;
import dev.weft.internal.ui.Widgets;
import dev.weft.javafx.internal.JavaFxToolkit;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import javafx.beans.property.Property;
import javafx.collections.ObservableList;
import javafx.scene.Node;
import javafx.scene.control.Labeled;
import javafx.scene.control.TextInputControl;
import org.jspecify.annotations.Nullable;

/**
 * Makes nodes follow flows, such as a view model's {@code flowForTitle()}. Values are always applied on the application
 * thread, and a binding lasts until its job or its scope is cancelled. Any thread may make one; on the application
 * thread, a state's present value is showing when the call returns.
 */
public final class JavaFxBindings {
    private JavaFxBindings() {}

    /** Gives each value to the setter, which may be a property's {@code setValue}. */
    public static <T extends @Nullable Object> Job bind(
            CoroutineScope scope, Flow<? extends T> values, Consumer<? super T> setter) {
        return JavaFxToolkit.WIDGETS.<T>bind(scope, values, setter);
    }

    /** Shows each text in the label or on the button. */
    public static Job bindText(CoroutineScope scope, Labeled label, Flow<String> texts) {
        return bind(scope, texts, notNull(label, "label")::setText);
    }

    /** Shows each text in the control. */
    public static Job bindText(CoroutineScope scope, TextInputControl control, Flow<String> texts) {
        return bind(scope, texts, notNull(control, "control")::setText);
    }

    /** Shows the state in the control, and writes the user's edits to it. A null text counts as an empty one. */
    public static Job bindTextBothWays(CoroutineScope scope, TextInputControl control, MutableStateFlow<String> state) {
        return bindTextBothWays(scope, control, state, notNull(state, "state")::setValue);
    }

    /** As {@link #bindTextBothWays(CoroutineScope, TextInputControl, MutableStateFlow)}, for a state and its setter. */
    public static Job bindTextBothWays(
            CoroutineScope scope, TextInputControl control, StateFlow<String> state, Consumer<? super String> setter) {
        notNull(control, "control");
        return JavaFxToolkit.WIDGETS.<String>bindBothWays(
                scope,
                state,
                setter,
                () -> Objects.requireNonNullElse(control.getText(), ""),
                control::setText,
                JavaFxEvents.changes(control.textProperty()));
    }

    /** Keeps the property and the state equal, beginning with the state's value. */
    public static <T extends @Nullable Object> Job bindBothWays(
            CoroutineScope scope, Property<T> property, MutableStateFlow<T> state) {
        return JavaFxBindings.<T>bindBothWays(scope, property, state, notNull(state, "state")::setValue);
    }

    /** As {@link #bindBothWays(CoroutineScope, Property, MutableStateFlow)}, for a state and its setter. */
    public static <T extends @Nullable Object> Job bindBothWays(
            CoroutineScope scope, Property<T> property, StateFlow<T> state, Consumer<? super T> setter) {
        notNull(property, "property");
        return JavaFxToolkit.WIDGETS.<T>bindBothWays(
                scope, state, setter, property::getValue, property::setValue, JavaFxEvents.<T>changes(property));
    }

    /** Enables the node while the latest value is true. */
    public static Job bindEnabled(CoroutineScope scope, Node node, Flow<Boolean> enabled) {
        notNull(node, "node");
        return JavaFxBindings.<Boolean>bind(scope, enabled, value -> node.setDisable(!value));
    }

    /** Shows the node while the latest value is true. */
    public static Job bindVisible(CoroutineScope scope, Node node, Flow<Boolean> visible) {
        return bind(scope, visible, notNull(node, "node")::setVisible);
    }

    /** Keeps the items equal to the latest list. Those at its start and end that stay are not touched. */
    public static <T> Job bindItems(
            CoroutineScope scope, ObservableList<T> items, Flow<? extends List<? extends T>> lists) {
        notNull(items, "items");
        return JavaFxBindings.<List<? extends T>>bind(
                scope,
                lists,
                wanted -> Widgets.<T>patch(items, wanted, (from, to, replacement) -> {
                    if (from < to) {
                        items.remove(from, to);
                    }
                    items.addAll(from, replacement);
                }));
    }
}
