package dev.weft.swing;

import static dev.weft.internal.util.Arguments.notNull;

import dev.weft.CoroutineScope;
import dev.weft.Job;
import dev.weft.flow.Flow;
import dev.weft.flow.MutableStateFlow;
import dev.weft.flow.StateFlow;
import dev.weft.internal.ui.Widgets;
import dev.weft.swing.internal.SwingToolkit;
import java.awt.Component;
import java.awt.event.ItemListener;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import javax.swing.AbstractButton;
import javax.swing.DefaultListModel;
import javax.swing.JLabel;
import javax.swing.text.JTextComponent;
import org.jspecify.annotations.Nullable;

/**
 * Makes components follow flows, such as a view model's {@code flowForTitle()}. Values are always applied on the event
 * thread, and a binding lasts until its job or its scope is cancelled. Any thread may make one; on the event thread, a
 * state's present value is showing when the call returns.
 */
public final class SwingBindings {
    private SwingBindings() {}

    /** Gives each value to the setter. */
    public static <T extends @Nullable Object> Job bind(
            CoroutineScope scope, Flow<? extends T> values, Consumer<? super T> setter) {
        return SwingToolkit.WIDGETS.<T>bind(scope, values, setter);
    }

    /** Shows each text in the label. Swing renders one that begins with {@code <html>} unless told otherwise. */
    public static Job bindText(CoroutineScope scope, JLabel label, Flow<String> texts) {
        return bind(scope, texts, notNull(label, "label")::setText);
    }

    /** Shows each text on the button. */
    public static Job bindText(CoroutineScope scope, AbstractButton button, Flow<String> texts) {
        return bind(scope, texts, notNull(button, "button")::setText);
    }

    /** Shows each text in the component. */
    public static Job bindText(CoroutineScope scope, JTextComponent component, Flow<String> texts) {
        return bind(scope, texts, notNull(component, "component")::setText);
    }

    /**
     * Shows the state in the component, and writes the user's edits to it at once, so that the state is never behind.
     * Replacing text is two edits: a removal and an insertion.
     */
    public static Job bindTextBothWays(CoroutineScope scope, JTextComponent component, MutableStateFlow<String> state) {
        return bindTextBothWays(scope, component, state, notNull(state, "state")::setValue);
    }

    /** As {@link #bindTextBothWays(CoroutineScope, JTextComponent, MutableStateFlow)}, for a property and its setter. */
    public static Job bindTextBothWays(
            CoroutineScope scope, JTextComponent component, StateFlow<String> state, Consumer<? super String> setter) {
        Widgets.Source<?> edits = SwingEvents.edits(component);
        return SwingToolkit.WIDGETS.bindBothWays(scope, state, setter, component::getText, component::setText, edits);
    }

    /** Shows the state in the check box or toggle button, and writes the user's changes to it. */
    public static Job bindSelectedBothWays(
            CoroutineScope scope, AbstractButton button, MutableStateFlow<Boolean> state) {
        return bindSelectedBothWays(scope, button, state, notNull(state, "state")::setValue);
    }

    /** As {@link #bindSelectedBothWays(CoroutineScope, AbstractButton, MutableStateFlow)}, for a property and its setter. */
    public static Job bindSelectedBothWays(
            CoroutineScope scope, AbstractButton button, StateFlow<Boolean> state, Consumer<? super Boolean> setter) {
        notNull(button, "button");
        Widgets.Source<Boolean> toggles = listener -> {
            ItemListener adapter = _ -> listener.accept(true);
            button.addItemListener(adapter);
            return () -> button.removeItemListener(adapter);
        };
        return SwingToolkit.WIDGETS.bindBothWays(
                scope, state, setter, button::isSelected, button::setSelected, toggles);
    }

    /** Enables the component while the latest value is true. */
    public static Job bindEnabled(CoroutineScope scope, Component component, Flow<Boolean> enabled) {
        return bind(scope, enabled, notNull(component, "component")::setEnabled);
    }

    /** Shows the component while the latest value is true. */
    public static Job bindVisible(CoroutineScope scope, Component component, Flow<Boolean> visible) {
        return bind(scope, visible, notNull(component, "component")::setVisible);
    }

    /** Keeps the model equal to the latest list. Items at its start and end that stay are not touched. */
    public static <T> Job bindItems(
            CoroutineScope scope, DefaultListModel<T> model, Flow<? extends List<? extends T>> lists) {
        notNull(model, "model");
        return SwingBindings.<List<? extends T>>bind(
                scope,
                lists,
                wanted -> Widgets.<T>patch(Collections.list(model.elements()), wanted, (from, to, replacement) -> {
                    if (from < to) {
                        model.removeRange(from, to - 1);
                    }
                    model.addAll(from, replacement);
                }));
    }
}
