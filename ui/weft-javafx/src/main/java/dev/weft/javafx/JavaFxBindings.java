package dev.weft.javafx;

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
import dev.weft.javafx.internal.JavaFxToolkit;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import javafx.beans.property.DoubleProperty;
import javafx.beans.property.FloatProperty;
import javafx.beans.property.IntegerProperty;
import javafx.beans.property.LongProperty;
import javafx.beans.property.Property;
import javafx.beans.value.ObservableValue;
import javafx.collections.ObservableList;
import javafx.scene.Node;
import javafx.scene.control.ComboBox;
import javafx.scene.control.Labeled;
import javafx.scene.control.ListView;
import javafx.scene.control.Slider;
import javafx.scene.control.Spinner;
import javafx.scene.control.TableView;
import javafx.scene.control.TextInputControl;
import org.jspecify.annotations.Nullable;

/**
 * Makes nodes follow flows, such as a view model's {@code flowForTitle()}. Values are always applied on the application
 * thread, and a binding lasts until its job or its scope is cancelled. Any thread may make one; on the application
 * thread, a state's present value is showing when the call returns.
 *
 * <p>A two-way binding takes a state, or a state and its setter. The setter may correct an edit, refuse it, or answer
 * later from any thread. What it throws goes to the scope's exception handler and counts as a refusal.
 *
 * <p>Bindings need no flag. Without it, a flow's operators run on another thread, so only the setter may touch widgets.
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

    /**
     * Shows the state in the control, and writes each finished edit to it. If the state ends up different, the caret and
     * the selection keep their place. A null text counts as an empty one.
     */
    public static Job bindTextBothWays(CoroutineScope scope, TextInputControl control, MutableStateFlow<String> state) {
        return bindTextBothWays(scope, control, state, notNull(state, "state")::setValue);
    }

    /** As {@link #bindTextBothWays(CoroutineScope, TextInputControl, MutableStateFlow)}, for a state and its setter. */
    public static Job bindTextBothWays(
            CoroutineScope scope, TextInputControl control, StateFlow<String> state, Consumer<? super String> setter) {
        return JavaFxToolkit.WIDGETS.bindBothWays(scope, state, setter, new TextEditor(new JavaFxText(control)));
    }

    /** Keeps the property and the state equal, beginning with the state's value. */
    public static <T extends @Nullable Object> Job bindBothWays(
            CoroutineScope scope, Property<T> property, MutableStateFlow<T> state) {
        return JavaFxBindings.<T>bindBothWays(scope, property, state, notNull(state, "state")::setValue);
    }

    /** As {@link #bindBothWays(CoroutineScope, Property, MutableStateFlow)}, for a state and its setter. */
    public static <T extends @Nullable Object> Job bindBothWays(
            CoroutineScope scope, Property<T> property, StateFlow<T> state, Consumer<? super T> setter) {
        if (notNull(property, "property").getBean() instanceof TextInputControl control
                && property.equals(control.textProperty())) {
            @SuppressWarnings("unchecked") // T is String
            Editor<T> text = (Editor<T>) new TextEditor(new JavaFxText(control));
            return JavaFxToolkit.WIDGETS.<T>bindBothWays(scope, state, setter, text);
        }
        return JavaFxBindings.<T>bindBothWays(
                scope, state, setter, property::getValue, property::setValue, changesOf(property));
    }

    /** Keeps the property and the state equal, beginning with the state's value. */
    public static Job bindValueBothWays(
            CoroutineScope scope, IntegerProperty property, MutableStateFlow<Integer> state) {
        return bindValueBothWays(scope, property, state, notNull(state, "state")::setValue);
    }

    /** As {@link #bindValueBothWays(CoroutineScope, IntegerProperty, MutableStateFlow)}, for a state and its setter. */
    public static Job bindValueBothWays(
            CoroutineScope scope,
            IntegerProperty property,
            StateFlow<Integer> state,
            Consumer<? super Integer> setter) {
        notNull(property, "property");
        return JavaFxBindings.<Integer>bindBothWays(
                scope, state, setter, property::get, property::set, changesOf(property));
    }

    /** Keeps the property and the state equal, beginning with the state's value. */
    public static Job bindValueBothWays(CoroutineScope scope, LongProperty property, MutableStateFlow<Long> state) {
        return bindValueBothWays(scope, property, state, notNull(state, "state")::setValue);
    }

    /** As {@link #bindValueBothWays(CoroutineScope, LongProperty, MutableStateFlow)}, for a state and its setter. */
    public static Job bindValueBothWays(
            CoroutineScope scope, LongProperty property, StateFlow<Long> state, Consumer<? super Long> setter) {
        notNull(property, "property");
        return JavaFxBindings.<Long>bindBothWays(
                scope, state, setter, property::get, property::set, changesOf(property));
    }

    /** Keeps the property and the state equal, beginning with the state's value. */
    public static Job bindValueBothWays(CoroutineScope scope, FloatProperty property, MutableStateFlow<Float> state) {
        return bindValueBothWays(scope, property, state, notNull(state, "state")::setValue);
    }

    /** As {@link #bindValueBothWays(CoroutineScope, FloatProperty, MutableStateFlow)}, for a state and its setter. */
    public static Job bindValueBothWays(
            CoroutineScope scope, FloatProperty property, StateFlow<Float> state, Consumer<? super Float> setter) {
        notNull(property, "property");
        return JavaFxBindings.<Float>bindBothWays(
                scope, state, setter, property::get, property::set, changesOf(property));
    }

    /** Keeps the property and the state equal, beginning with the state's value. */
    public static Job bindValueBothWays(CoroutineScope scope, DoubleProperty property, MutableStateFlow<Double> state) {
        return bindValueBothWays(scope, property, state, notNull(state, "state")::setValue);
    }

    /** As {@link #bindValueBothWays(CoroutineScope, DoubleProperty, MutableStateFlow)}, for a state and its setter. */
    public static Job bindValueBothWays(
            CoroutineScope scope, DoubleProperty property, StateFlow<Double> state, Consumer<? super Double> setter) {
        notNull(property, "property");
        return JavaFxBindings.<Double>bindBothWays(
                scope, state, setter, property::get, property::set, changesOf(property));
    }

    /** Shows the state in the slider, and writes each value that it is dragged to. */
    public static Job bindValueBothWays(CoroutineScope scope, Slider slider, MutableStateFlow<Double> state) {
        return bindValueBothWays(scope, slider, state, notNull(state, "state")::setValue);
    }

    /** As {@link #bindValueBothWays(CoroutineScope, Slider, MutableStateFlow)}, for a state and its setter. */
    public static Job bindValueBothWays(
            CoroutineScope scope, Slider slider, StateFlow<Double> state, Consumer<? super Double> setter) {
        return bindValueBothWays(scope, notNull(slider, "slider").valueProperty(), state, setter);
    }

    /** Shows the state in the spinner, which needs a value factory, and writes each value that it commits. An empty one is refused. */
    public static <T> Job bindValueBothWays(CoroutineScope scope, Spinner<T> spinner, MutableStateFlow<T> state) {
        return JavaFxBindings.<T>bindValueBothWays(scope, spinner, state, notNull(state, "state")::setValue);
    }

    /** As {@link #bindValueBothWays(CoroutineScope, Spinner, MutableStateFlow)}, for a state and its setter. */
    public static <T> Job bindValueBothWays(
            CoroutineScope scope, Spinner<T> spinner, StateFlow<T> state, Consumer<? super T> setter) {
        notNull(setter, "setter");
        Consumer<T> unlessEmpty = value -> Optional.ofNullable(value).ifPresent(setter);
        return JavaFxToolkit.WIDGETS.bindBothWays(scope, state, unlessEmpty, new SpinnerEditor<>(spinner));
    }

    /** Shows the state in the combo box, even if it is not among the items, and writes the user's choice to it. */
    public static <T extends @Nullable Object> Job bindSelectionBothWays(
            CoroutineScope scope, ComboBox<T> box, MutableStateFlow<T> state) {
        return JavaFxBindings.<T>bindSelectionBothWays(scope, box, state, notNull(state, "state")::setValue);
    }

    /** As {@link #bindSelectionBothWays(CoroutineScope, ComboBox, MutableStateFlow)}, for a state and its setter. */
    public static <T extends @Nullable Object> Job bindSelectionBothWays(
            CoroutineScope scope, ComboBox<T> box, StateFlow<T> state, Consumer<? super T> setter) {
        return JavaFxBindings.<T>bindBothWays(scope, notNull(box, "box").valueProperty(), state, setter);
    }

    /**
     * Keeps the selected item and the state equal; {@code null} is no selection. An item that the list lacks is selected
     * when it arrives. If the selected item leaves the list, the state becomes {@code null}.
     */
    public static <T> Job bindSelectionBothWays(
            CoroutineScope scope, ListView<T> list, MutableStateFlow<@Nullable T> state) {
        return JavaFxBindings.<T>bindSelectionBothWays(scope, list, state, notNull(state, "state")::setValue);
    }

    /** As {@link #bindSelectionBothWays(CoroutineScope, ListView, MutableStateFlow)}, for a state and its setter. */
    public static <T> Job bindSelectionBothWays(
            CoroutineScope scope,
            ListView<T> list,
            StateFlow<@Nullable T> state,
            Consumer<? super @Nullable T> setter) {
        return JavaFxToolkit.WIDGETS.<@Nullable T>bindBothWays(
                scope, state, setter, SelectionEditor.single(JavaFxRows.of(list)));
    }

    /** As for {@linkplain #bindSelectionBothWays(CoroutineScope, ListView, MutableStateFlow) a list}. */
    public static <T> Job bindSelectionBothWays(
            CoroutineScope scope, TableView<T> table, MutableStateFlow<@Nullable T> state) {
        return JavaFxBindings.<T>bindSelectionBothWays(scope, table, state, notNull(state, "state")::setValue);
    }

    /** As {@link #bindSelectionBothWays(CoroutineScope, TableView, MutableStateFlow)}, for a state and its setter. */
    public static <T> Job bindSelectionBothWays(
            CoroutineScope scope,
            TableView<T> table,
            StateFlow<@Nullable T> state,
            Consumer<? super @Nullable T> setter) {
        return JavaFxToolkit.WIDGETS.<@Nullable T>bindBothWays(
                scope, state, setter, SelectionEditor.single(JavaFxRows.of(table)));
    }

    /** Keeps all selected items of the list and the state equal. They are written in the order of the bound list. Set its selection mode to {@code MULTIPLE} first. */
    public static <T> Job bindMultiSelectionBothWays(
            CoroutineScope scope, ListView<T> list, MutableStateFlow<List<T>> state) {
        return JavaFxBindings.<T>bindMultiSelectionBothWays(scope, list, state, notNull(state, "state")::setValue);
    }

    /** As {@link #bindMultiSelectionBothWays(CoroutineScope, ListView, MutableStateFlow)}, for a state and its setter. */
    public static <T> Job bindMultiSelectionBothWays(
            CoroutineScope scope, ListView<T> list, StateFlow<List<T>> state, Consumer<? super List<T>> setter) {
        return JavaFxToolkit.WIDGETS.bindBothWays(scope, state, setter, SelectionEditor.multiple(JavaFxRows.of(list)));
    }

    /** Keeps all selected items of the table and the state equal. They are written in the order of the bound list. Set its selection mode to {@code MULTIPLE} first. */
    public static <T> Job bindMultiSelectionBothWays(
            CoroutineScope scope, TableView<T> table, MutableStateFlow<List<T>> state) {
        return JavaFxBindings.<T>bindMultiSelectionBothWays(scope, table, state, notNull(state, "state")::setValue);
    }

    /** As {@link #bindMultiSelectionBothWays(CoroutineScope, TableView, MutableStateFlow)}, for a state and its setter. */
    public static <T> Job bindMultiSelectionBothWays(
            CoroutineScope scope, TableView<T> table, StateFlow<List<T>> state, Consumer<? super List<T>> setter) {
        return JavaFxToolkit.WIDGETS.bindBothWays(scope, state, setter, SelectionEditor.multiple(JavaFxRows.of(table)));
    }

    /**
     * Keeps any widget and the state equal, beginning with the state's value. The functions run on the application thread.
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
        return JavaFxBindings.<T>bindBothWays(scope, state, notNull(state, "state")::setValue, read, show, listen);
    }

    /** As {@link #bindBothWays(CoroutineScope, MutableStateFlow, Supplier, Consumer, Function)}, for a state and its setter. */
    public static <T extends @Nullable Object> Job bindBothWays(
            CoroutineScope scope,
            StateFlow<T> state,
            Consumer<? super T> setter,
            Supplier<? extends T> read,
            Consumer<? super T> show,
            Function<Runnable, Cancellable> listen) {
        return JavaFxToolkit.WIDGETS.<T>bindBothWays(
                scope,
                state,
                setter,
                Editor.<T>of(notNull(read, "read"), notNull(show, "show"), notNull(listen, "listen")));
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

    /**
     * Keeps the items equal to the latest list, touching only the items that differ. Binding the widget itself also keeps
     * the selection on an item that moves, and the view on the items in sight.
     */
    public static <T> Job bindItems(
            CoroutineScope scope, ObservableList<T> items, Flow<? extends List<? extends T>> lists) {
        return JavaFxBindings.<T>bindItems(scope, items, lists, item -> item);
    }

    /** As {@link #bindItems(CoroutineScope, ObservableList, Flow)}. An item that changes but keeps its key is the same item. */
    public static <T> Job bindItems(
            CoroutineScope scope,
            ObservableList<T> items,
            Flow<? extends List<? extends T>> lists,
            Function<? super T, ?> keyOf) {
        notNull(items, "items");
        return JavaFxToolkit.WIDGETS.<T>bindItems(scope, lists, keyOf, () -> JavaFxItems.of(items));
    }

    /** Gives the view items that follow the latest list. The selection and the view stay with their items. */
    public static <T> Job bindItems(CoroutineScope scope, ListView<T> list, Flow<? extends List<? extends T>> lists) {
        return JavaFxBindings.<T>bindItems(scope, list, lists, item -> item);
    }

    /** As {@link #bindItems(CoroutineScope, ListView, Flow)}. An item that changes but keeps its key is the same item. */
    public static <T> Job bindItems(
            CoroutineScope scope,
            ListView<T> list,
            Flow<? extends List<? extends T>> lists,
            Function<? super T, ?> keyOf) {
        notNull(list, "list");
        return JavaFxToolkit.WIDGETS.<T>bindItems(scope, lists, keyOf, () -> JavaFxItems.of(list));
    }

    /** Gives the combo box items that follow the latest list. Its value stays, even if that item leaves. */
    public static <T> Job bindItems(CoroutineScope scope, ComboBox<T> box, Flow<? extends List<? extends T>> lists) {
        return JavaFxBindings.<T>bindItems(scope, box, lists, item -> item);
    }

    /** As {@link #bindItems(CoroutineScope, ComboBox, Flow)}. An item that changes but keeps its key is the same item. */
    public static <T> Job bindItems(
            CoroutineScope scope,
            ComboBox<T> box,
            Flow<? extends List<? extends T>> lists,
            Function<? super T, ?> keyOf) {
        notNull(box, "box");
        return JavaFxToolkit.WIDGETS.<T>bindItems(scope, lists, keyOf, () -> JavaFxItems.of(box));
    }

    /**
     * Gives the table read-only items that follow the latest list, in the order that the user has sorted them. The
     * selection and the view stay with their rows.
     */
    public static <T> Job bindRows(CoroutineScope scope, TableView<T> table, Flow<? extends List<? extends T>> lists) {
        return JavaFxBindings.<T>bindRows(scope, table, lists, item -> item);
    }

    /** As {@link #bindRows(CoroutineScope, TableView, Flow)}. An item that changes but keeps its key is the same item. */
    public static <T> Job bindRows(
            CoroutineScope scope,
            TableView<T> table,
            Flow<? extends List<? extends T>> lists,
            Function<? super T, ?> keyOf) {
        notNull(table, "table");
        return JavaFxToolkit.WIDGETS.<T>bindItems(scope, lists, keyOf, () -> JavaFxItems.of(table));
    }

    /**
     * Calls one action whenever the node starts showing, and the other when it stops or the binding ends: {@code
     * bindLifecycle(scope, pane, model::onAppear, model::onDisappear)}. They alternate, on the application thread. A node
     * is showing if its window is, and it and all its ancestors are visible.
     */
    public static Job bindLifecycle(CoroutineScope scope, Node node, Runnable onAppear, Runnable onDisappear) {
        var place = new NodePlace(node);
        return JavaFxToolkit.WIDGETS.bindLifecycle(scope, place, place::isShowing, onAppear, onDisappear);
    }

    private static <T extends @Nullable Object> Function<Runnable, Cancellable> changesOf(ObservableValue<T> value) {
        return changed -> JavaFxEvents.<T>changes(value).listen(_ -> changed.run());
    }
}
