package dev.weft.javafx;

import static dev.weft.internal.util.Arguments.notNull;

import dev.weft.Cancellable;
import dev.weft.internal.ui.Editor;
import java.util.Objects;
import javafx.scene.control.Spinner;
import javafx.scene.control.SpinnerValueFactory;
import javafx.util.StringConverter;

/**
 * A spinner under a two-way binding.
 *
 * @param <T> its values
 */
final class SpinnerEditor<T> implements Editor<T> {
    private final Spinner<T> spinner;

    SpinnerEditor(Spinner<T> spinner) {
        this.spinner = notNull(spinner, "spinner");
    }

    private SpinnerValueFactory<T> factory() {
        if (spinner.getValueFactory() == null) {
            throw new IllegalStateException("The spinner has no value factory. Call setValueFactory before binding it");
        }
        return spinner.getValueFactory();
    }

    @Override
    public T value() {
        return factory().getValue();
    }

    @Override
    public void show(T value) {
        factory().setValue(value);
    }

    /** Text that nobody has changed is left alone, as its format may round the value. */
    @Override
    public void commit() {
        StringConverter<T> converter =
                spinner.getValueFactory() == null ? null : factory().getConverter();
        if (spinner.isEditable()
                && converter != null
                && !Objects.equals(spinner.getEditor().getText(), converter.toString(value()))) {
            try {
                spinner.commitValue();
            } catch (RuntimeException invalid) {
                // The value stays. Converters have no common exception for text that they cannot read.
            }
        }
    }

    /** The spinner tells of a value before its factory has brought it into range. A later factory is heard of only so. */
    @Override
    public Cancellable listen(Edits edits) {
        Cancellable early = JavaFxEvents.changes(spinner.valueProperty()).listen(_ -> edits.begun());
        Cancellable inRange = JavaFxEvents.changes(factory().valueProperty()).listen(_ -> edits.finished());
        Cancellable onPress = JavaFxEvents.presses(spinner).listen(_ -> edits.settle());
        return () -> {
            onPress.cancel();
            early.cancel();
            inRange.cancel();
        };
    }
}
