package dev.weft.swing;

import static dev.weft.internal.util.Arguments.notNull;

import dev.weft.Cancellable;
import dev.weft.internal.ui.Editor;
import java.text.ParseException;
import javax.swing.JFormattedTextField;
import javax.swing.JSpinner;
import javax.swing.event.ChangeListener;

/**
 * A spinner under a two-way binding.
 *
 * @param <T> its values
 */
final class SwingSpinner<T> implements Editor<T> {
    private final JSpinner spinner;

    SwingSpinner(JSpinner spinner) {
        this.spinner = notNull(spinner, "spinner");
    }

    @Override
    @SuppressWarnings("unchecked") // Swing has the value as an Object
    public T value() {
        return (T) spinner.getValue();
    }

    @Override
    public void show(T value) {
        spinner.setValue(value);
    }

    @Override
    public Cancellable listen(Edits edits) {
        ChangeListener adapter = _ -> edits.finished();
        spinner.addChangeListener(adapter);
        Cancellable onPress = SwingEvents.presses().listen(_ -> edits.settle());
        return () -> {
            spinner.removeChangeListener(adapter);
            onPress.cancel();
        };
    }

    /** Text that nobody has changed is left alone, as its format may round the value. */
    @Override
    public void commit() {
        if (spinner.getEditor() instanceof JSpinner.DefaultEditor editor) {
            JFormattedTextField field = editor.getTextField();
            try {
                if (field.getFormatter() != null
                        && !field.getText().equals(field.getFormatter().valueToString(field.getValue()))) {
                    field.commitEdit();
                }
            } catch (ParseException invalid) {
                // The value stays, as it does when the focus leaves.
            }
        }
    }
}
