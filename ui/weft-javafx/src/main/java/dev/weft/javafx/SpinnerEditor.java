package dev.weft.javafx;

import static dev.weft.internal.util.Arguments.notNull;

import dev.weft.Cancellable;
import dev.weft.internal.ui.Editor;
import javafx.scene.control.Spinner;
import javafx.scene.control.SpinnerValueFactory;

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

    /** The spinner tells of a value before its factory has brought it into range. A later factory is heard of only so. */
    @Override
    public Cancellable listen(Edits edits) {
        Cancellable early = JavaFxEvents.changes(spinner.valueProperty()).listen(_ -> edits.begun());
        Cancellable inRange = JavaFxEvents.changes(factory().valueProperty()).listen(_ -> edits.finished());
        return () -> {
            early.cancel();
            inRange.cancel();
        };
    }
}
