package dev.weft.swing;

import static dev.weft.internal.util.Arguments.notNull;

import dev.weft.Cancellable;
import dev.weft.CoroutineScope;
import dev.weft.Job;
import dev.weft.flow.Flow;
import dev.weft.flow.MutableStateFlow;
import dev.weft.flow.StateFlow;
import dev.weft.internal.ui.Editor;
import dev.weft.internal.ui.SelectionEditor;
import dev.weft.internal.ui.TextEditor;
import dev.weft.swing.internal.SwingToolkit;
import java.awt.Component;
import java.awt.event.ActionListener;
import java.awt.event.ItemListener;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import javax.swing.AbstractButton;
import javax.swing.DefaultListModel;
import javax.swing.JComboBox;
import javax.swing.JLabel;
import javax.swing.JList;
import javax.swing.JSlider;
import javax.swing.JSpinner;
import javax.swing.JTable;
import javax.swing.event.ChangeListener;
import javax.swing.text.JTextComponent;
import org.jspecify.annotations.Nullable;

/**
 * Makes components follow flows, such as a view model's {@code flowForTitle()}. Values are always applied on the event
 * thread, and a binding lasts until its job or its scope is cancelled. Any thread may make one; on the event thread, a
 * state's present value is showing when the call returns.
 *
 * <p>A two-way binding takes a state, or a state and its setter. The setter may correct an edit, refuse it, or answer
 * later from any thread. What it throws goes to the scope's exception handler and counts as a refusal.
 *
 * <p>Bindings need no flag. Without it, a flow's operators run on another thread, so only the setter may touch widgets.
 *
 * <p>A binding learns that a model answers later from its first such answer. Until then it takes edits back, and
 * restores them afterwards.
 *
 * <p>The setter sees only finished edits: neither the empty text in the middle of a replacement, nor an input method's
 * unfinished text, which a change of the state also leaves alone. For that, Swing's deletions reach the setter just
 * after their event. They are there before the next key, and before any of Weft's click or Enter handlers. So is a
 * number that has been typed into a spinner.
 *
 * <p>Binding a widget replaces its model. {@code bindItems} also takes a {@code DefaultListModel}, but cannot see the
 * lists that show it: a moved item loses its selection there, and a row that takes a selected row's place may be
 * selected too. If a long list changes in very many places, its rows are replaced in one step, which is faster. Only a
 * bound widget keeps its selection through that; a bound model does not.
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
     * Shows the state in the component, and writes each finished edit to it. If the state ends up different, the caret and
     * the selection keep their place. An insertion is written at once; a removal when its event is over, since Swing
     * replaces text by removing and then inserting.
     */
    public static Job bindTextBothWays(CoroutineScope scope, JTextComponent component, MutableStateFlow<String> state) {
        return bindTextBothWays(scope, component, state, notNull(state, "state")::setValue);
    }

    /** As {@link #bindTextBothWays(CoroutineScope, JTextComponent, MutableStateFlow)}, for a state and its setter. */
    public static Job bindTextBothWays(
            CoroutineScope scope, JTextComponent component, StateFlow<String> state, Consumer<? super String> setter) {
        return SwingToolkit.WIDGETS.bindBothWays(scope, state, setter, new TextEditor(new SwingText(component)));
    }

    /** Shows the state in the check box or toggle button, and writes the user's changes to it. */
    public static Job bindSelectedBothWays(
            CoroutineScope scope, AbstractButton button, MutableStateFlow<Boolean> state) {
        return bindSelectedBothWays(scope, button, state, notNull(state, "state")::setValue);
    }

    /** As {@link #bindSelectedBothWays(CoroutineScope, AbstractButton, MutableStateFlow)}, for a state and its setter. */
    public static Job bindSelectedBothWays(
            CoroutineScope scope, AbstractButton button, StateFlow<Boolean> state, Consumer<? super Boolean> setter) {
        notNull(button, "button");
        return bindBothWays(scope, state, setter, button::isSelected, button::setSelected, changed -> {
            ItemListener adapter = _ -> changed.run();
            button.addItemListener(adapter);
            return () -> button.removeItemListener(adapter);
        });
    }

    /** Shows the state in the slider, and writes each value that it is dragged to. */
    public static Job bindValueBothWays(CoroutineScope scope, JSlider slider, MutableStateFlow<Integer> state) {
        return bindValueBothWays(scope, slider, state, notNull(state, "state")::setValue);
    }

    /** As {@link #bindValueBothWays(CoroutineScope, JSlider, MutableStateFlow)}, for a state and its setter. */
    public static Job bindValueBothWays(
            CoroutineScope scope, JSlider slider, StateFlow<Integer> state, Consumer<? super Integer> setter) {
        notNull(slider, "slider");
        return bindBothWays(scope, state, setter, slider::getValue, slider::setValue, changed -> {
            ChangeListener adapter = _ -> changed.run();
            slider.addChangeListener(adapter);
            return () -> slider.removeChangeListener(adapter);
        });
    }

    /** Shows the state in the spinner, and writes each value that it commits. The state has the type of its model. */
    public static <T> Job bindValueBothWays(CoroutineScope scope, JSpinner spinner, MutableStateFlow<T> state) {
        return SwingBindings.<T>bindValueBothWays(scope, spinner, state, notNull(state, "state")::setValue);
    }

    /** As {@link #bindValueBothWays(CoroutineScope, JSpinner, MutableStateFlow)}, for a state and its setter. */
    public static <T> Job bindValueBothWays(
            CoroutineScope scope, JSpinner spinner, StateFlow<T> state, Consumer<? super T> setter) {
        return SwingToolkit.WIDGETS.<T>bindBothWays(scope, state, setter, new SwingSpinner<T>(spinner));
    }

    /** Shows the state in the combo box, even if it is not among the items, and writes the user's choice to it. */
    public static <T extends @Nullable Object> Job bindSelectionBothWays(
            CoroutineScope scope, JComboBox<? extends T> box, MutableStateFlow<T> state) {
        return SwingBindings.<T>bindSelectionBothWays(scope, box, state, notNull(state, "state")::setValue);
    }

    /** As {@link #bindSelectionBothWays(CoroutineScope, JComboBox, MutableStateFlow)}, for a state and its setter. */
    @SuppressWarnings("unchecked") // Swing has the value as an Object
    public static <T extends @Nullable Object> Job bindSelectionBothWays(
            CoroutineScope scope, JComboBox<? extends T> box, StateFlow<T> state, Consumer<? super T> setter) {
        notNull(box, "box");
        return SwingBindings.<T>bindBothWays(
                scope,
                state,
                setter,
                () -> (T) box.getSelectedItem(),
                item -> box.getModel().setSelectedItem(item),
                changed -> {
                    ActionListener adapter = _ -> changed.run();
                    box.addActionListener(adapter);
                    return () -> box.removeActionListener(adapter);
                });
    }

    /**
     * Keeps the selected item and the state equal; {@code null} is no selection. An item that the list lacks is selected
     * when it arrives. If the selected item leaves the list, the state becomes {@code null}.
     */
    public static <T> Job bindSelectionBothWays(
            CoroutineScope scope, JList<T> list, MutableStateFlow<@Nullable T> state) {
        return SwingBindings.<T>bindSelectionBothWays(scope, list, state, notNull(state, "state")::setValue);
    }

    /** As {@link #bindSelectionBothWays(CoroutineScope, JList, MutableStateFlow)}, for a state and its setter. */
    public static <T> Job bindSelectionBothWays(
            CoroutineScope scope, JList<T> list, StateFlow<@Nullable T> state, Consumer<? super @Nullable T> setter) {
        return SwingToolkit.WIDGETS.<@Nullable T>bindBothWays(
                scope, state, setter, SelectionEditor.single(SwingRows.<T>of(list)));
    }

    /** As for {@linkplain #bindSelectionBothWays(CoroutineScope, JList, MutableStateFlow) a list}, for the rows of {@link #bindRows}. */
    public static <T> Job bindSelectionBothWays(
            CoroutineScope scope, JTable table, MutableStateFlow<@Nullable T> state) {
        return SwingBindings.<T>bindSelectionBothWays(scope, table, state, notNull(state, "state")::setValue);
    }

    /** As {@link #bindSelectionBothWays(CoroutineScope, JTable, MutableStateFlow)}, for a state and its setter. */
    public static <T> Job bindSelectionBothWays(
            CoroutineScope scope, JTable table, StateFlow<@Nullable T> state, Consumer<? super @Nullable T> setter) {
        return SwingToolkit.WIDGETS.<@Nullable T>bindBothWays(
                scope, state, setter, SelectionEditor.single(SwingRows.<T>of(table)));
    }

    /** Keeps all selected items of the list and the state equal. They are written in the order of the bound list. */
    public static <T> Job bindMultiSelectionBothWays(
            CoroutineScope scope, JList<T> list, MutableStateFlow<List<T>> state) {
        return SwingBindings.<T>bindMultiSelectionBothWays(scope, list, state, notNull(state, "state")::setValue);
    }

    /** As {@link #bindMultiSelectionBothWays(CoroutineScope, JList, MutableStateFlow)}, for a state and its setter. */
    public static <T> Job bindMultiSelectionBothWays(
            CoroutineScope scope, JList<T> list, StateFlow<List<T>> state, Consumer<? super List<T>> setter) {
        return SwingToolkit.WIDGETS.bindBothWays(scope, state, setter, SelectionEditor.multiple(SwingRows.<T>of(list)));
    }

    /** Keeps all selected items of the table and the state equal. They are written in the order of the bound list. */
    public static <T> Job bindMultiSelectionBothWays(
            CoroutineScope scope, JTable table, MutableStateFlow<List<T>> state) {
        return SwingBindings.<T>bindMultiSelectionBothWays(scope, table, state, notNull(state, "state")::setValue);
    }

    /** As {@link #bindMultiSelectionBothWays(CoroutineScope, JTable, MutableStateFlow)}, for a state and its setter. */
    public static <T> Job bindMultiSelectionBothWays(
            CoroutineScope scope, JTable table, StateFlow<List<T>> state, Consumer<? super List<T>> setter) {
        return SwingToolkit.WIDGETS.bindBothWays(
                scope, state, setter, SelectionEditor.multiple(SwingRows.<T>of(table)));
    }

    /**
     * Keeps any widget and the state equal, beginning with the state's value. The functions run on the event thread.
     *
     * @param read gives the widget's value
     * @param show sets it
     * @param listen has the widget call its argument at each change, and returns the way to stop that
     */
    public static <T extends @Nullable Object> Job bindBothWays(
            CoroutineScope scope,
            MutableStateFlow<T> state,
            Supplier<? extends T> read,
            Consumer<? super T> show,
            Function<Runnable, Cancellable> listen) {
        return SwingBindings.<T>bindBothWays(scope, state, notNull(state, "state")::setValue, read, show, listen);
    }

    /** As {@link #bindBothWays(CoroutineScope, MutableStateFlow, Supplier, Consumer, Function)}, for a state and its setter. */
    public static <T extends @Nullable Object> Job bindBothWays(
            CoroutineScope scope,
            StateFlow<T> state,
            Consumer<? super T> setter,
            Supplier<? extends T> read,
            Consumer<? super T> show,
            Function<Runnable, Cancellable> listen) {
        return SwingToolkit.WIDGETS.<T>bindBothWays(
                scope,
                state,
                setter,
                Editor.<T>of(
                        notNull(read, "read"),
                        notNull(show, "show"),
                        notNull(listen, "listen"),
                        SwingEvents.presses()));
    }

    /** Enables the component while the latest value is true. */
    public static Job bindEnabled(CoroutineScope scope, Component component, Flow<Boolean> enabled) {
        return bind(scope, enabled, notNull(component, "component")::setEnabled);
    }

    /** Shows the component while the latest value is true. */
    public static Job bindVisible(CoroutineScope scope, Component component, Flow<Boolean> visible) {
        return bind(scope, visible, notNull(component, "component")::setVisible);
    }

    /**
     * Keeps the model equal to the latest list, touching only the items that differ. Binding the widget itself also keeps
     * the selection on an item that moves, and the view on the items in sight.
     */
    public static <T> Job bindItems(
            CoroutineScope scope, DefaultListModel<T> model, Flow<? extends List<? extends T>> lists) {
        return SwingBindings.<T>bindItems(scope, model, lists, item -> item);
    }

    /** As {@link #bindItems(CoroutineScope, DefaultListModel, Flow)}. An item that changes but keeps its key is the same item. */
    public static <T> Job bindItems(
            CoroutineScope scope,
            DefaultListModel<T> model,
            Flow<? extends List<? extends T>> lists,
            Function<? super T, ?> keyOf) {
        notNull(model, "model");
        return SwingToolkit.WIDGETS.<T>bindItems(scope, lists, keyOf, () -> SwingItems.of(model));
    }

    /** Gives the list a model that follows the latest items. The selection and the view stay with their items. */
    public static <T> Job bindItems(CoroutineScope scope, JList<T> list, Flow<? extends List<? extends T>> lists) {
        return SwingBindings.<T>bindItems(scope, list, lists, item -> item);
    }

    /** As {@link #bindItems(CoroutineScope, JList, Flow)}. An item that changes but keeps its key is the same item. */
    public static <T> Job bindItems(
            CoroutineScope scope,
            JList<T> list,
            Flow<? extends List<? extends T>> lists,
            Function<? super T, ?> keyOf) {
        notNull(list, "list");
        return SwingToolkit.WIDGETS.<T>bindItems(scope, lists, keyOf, () -> SwingItems.of(list));
    }

    /** Gives the combo box a model that follows the latest items. Its choice stays, even if that item leaves. */
    public static <T> Job bindItems(CoroutineScope scope, JComboBox<T> box, Flow<? extends List<? extends T>> lists) {
        return SwingBindings.<T>bindItems(scope, box, lists, item -> item);
    }

    /** As {@link #bindItems(CoroutineScope, JComboBox, Flow)}. An item that changes but keeps its key is the same item. */
    public static <T> Job bindItems(
            CoroutineScope scope,
            JComboBox<T> box,
            Flow<? extends List<? extends T>> lists,
            Function<? super T, ?> keyOf) {
        notNull(box, "box");
        return SwingToolkit.WIDGETS.<T>bindItems(scope, lists, keyOf, () -> SwingItems.of(box));
    }

    /**
     * Gives the table a model with these columns that follows the latest rows. The selection and the view stay with their
     * rows, and a sorted table stays sorted. A row sorter that was made for the old model is replaced by a plain one.
     */
    @SafeVarargs
    @SuppressWarnings("varargs")
    public static <T> Job bindRows(
            CoroutineScope scope, JTable table, Flow<? extends List<? extends T>> lists, Column<T>... columns) {
        return SwingBindings.<T>bindRows(scope, table, lists, row -> row, columns);
    }

    /** As {@link #bindRows(CoroutineScope, JTable, Flow, Column[])}. A row that changes but keeps its key is the same row. */
    @SafeVarargs
    public static <T> Job bindRows(
            CoroutineScope scope,
            JTable table,
            Flow<? extends List<? extends T>> lists,
            Function<? super T, ?> keyOf,
            Column<T>... columns) {
        notNull(table, "table");
        List<Column<? super T>> all = new ArrayList<>();
        for (Column<T> column : columns) {
            all.add(notNull(column, "column"));
        }
        if (all.isEmpty()) {
            throw new IllegalArgumentException("A table needs a column. Pass at least one Column.of(title, valueOf)");
        }
        return SwingToolkit.WIDGETS.<T>bindItems(scope, lists, keyOf, () -> SwingItems.<T>of(table, all));
    }

    /**
     * Calls one action whenever the component starts showing, and the other when it stops or the binding ends: {@code
     * bindLifecycle(scope, panel, model::onAppear, model::onDisappear)}. They alternate, on the event thread.
     */
    public static Job bindLifecycle(
            CoroutineScope scope, Component component, Runnable onAppear, Runnable onDisappear) {
        return SwingToolkit.WIDGETS.bindLifecycle(
                scope, SwingEvents.moves(component), component::isShowing, onAppear, onDisappear);
    }
}
