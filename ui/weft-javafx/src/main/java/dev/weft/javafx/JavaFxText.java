package dev.weft.javafx;

import static dev.weft.internal.util.Arguments.notNull;

import dev.weft.Cancellable;
import dev.weft.internal.ui.Editor;
import dev.weft.internal.ui.TextWidget;
import java.util.List;
import java.util.Objects;
import javafx.scene.control.TextInputControl;
import javafx.scene.input.InputMethodEvent;
import javafx.scene.input.KeyCode;
import javafx.scene.input.KeyEvent;

/** A text control under a two-way binding. */
final class JavaFxText implements TextWidget {
    private final TextInputControl control;
    private boolean composing;

    JavaFxText(TextInputControl control) {
        this.control = notNull(control, "control");
    }

    @Override
    public Cancellable listen(Editor.Edits edits, Runnable onBackspace) {
        List<Cancellable> listeners = List.of(
                JavaFxEvents.changes(control.textProperty()).listen(_ -> edits.finished()),
                // Keys that were typed ahead may be served before the binding's own turn.
                JavaFxEvents.filtered(control, KeyEvent.ANY).listen(key -> {
                    edits.settle();
                    if (key.getEventType().equals(KeyEvent.KEY_PRESSED) && key.getCode() == KeyCode.BACK_SPACE) {
                        onBackspace.run();
                    }
                }),
                JavaFxEvents.filtered(control, InputMethodEvent.INPUT_METHOD_TEXT_CHANGED)
                        .listen(event -> {
                            edits.settle();
                            composing = event.getComposed().stream()
                                    .anyMatch(run -> !run.getText().isEmpty());
                            edits.begun(); // committing the composed text as it is changes no property
                        }),
                JavaFxEvents.changes(control.focusedProperty()).listen(focused -> {
                    if (composing && !focused) {
                        composing = false;
                        edits.begun();
                    }
                }));
        return () -> listeners.forEach(Cancellable::cancel);
    }

    @Override
    public boolean isComposing() {
        return composing;
    }

    @Override
    public String text() {
        return Objects.requireNonNullElse(control.getText(), "");
    }

    @Override
    public void setText(String text) {
        control.setText(text);
    }

    @Override
    public void replace(int from, int to, String replacement, boolean isCorrection) {
        control.replaceText(from, to, replacement);
    }

    /** The control records a correction as a step of its own, so an undo stops at the text that was corrected. */
    @Override
    public boolean continueUndo() {
        boolean continues = control.isRedoable() && control.isUndoable();
        if (continues) {
            control.undo();
        }
        return continues;
    }

    @Override
    public Selection selection() {
        return new Selection(control.getAnchor(), control.getCaretPosition());
    }

    /** The control tells of the new text before it moves the caret. */
    @Override
    public Selection selectionBeforeEdit() {
        return selection();
    }

    @Override
    public void select(Selection selection) {
        control.selectRange(selection.anchor(), selection.caret());
    }
}
