package dev.weft.swing;

import static dev.weft.internal.util.Arguments.notNull;

import dev.weft.Cancellable;
import dev.weft.internal.ui.Editor;
import dev.weft.internal.ui.TextWidget;
import dev.weft.internal.ui.Widgets;
import java.awt.EventQueue;
import java.awt.event.InputMethodEvent;
import java.awt.event.KeyEvent;
import java.awt.event.KeyListener;
import java.beans.PropertyChangeListener;
import java.util.List;
import java.util.Objects;
import javax.swing.JEditorPane;
import javax.swing.event.CaretListener;
import javax.swing.event.DocumentEvent;
import javax.swing.event.DocumentListener;
import javax.swing.event.UndoableEditEvent;
import javax.swing.event.UndoableEditListener;
import javax.swing.text.AbstractDocument;
import javax.swing.text.BadLocationException;
import javax.swing.text.Document;
import javax.swing.text.JTextComponent;
import javax.swing.undo.CompoundEdit;
import javax.swing.undo.UndoableEdit;

/** A text component under a two-way binding. */
final class SwingText implements TextWidget {
    enum Edit {
        INSERTION,
        /** An insertion may follow within the same event. */
        REMOVAL,
        /** A step of an undo or a redo. More may follow within the same event. */
        UNDO,
        NEW_DOCUMENT
    }

    private final JTextComponent component;

    // The selection, as of the last time that the caret moved in a text of the known length.
    private Selection known = new Selection(0, 0);
    private int knownLength;

    private boolean usesInputMethod;

    SwingText(JTextComponent component) {
        this.component = notNull(component, "component");
    }

    /** Changes to the text, including a change of the whole document. */
    static Widgets.Source<Edit> edits(JTextComponent component) {
        notNull(component, "component");
        return listener -> {
            var onEdit = new DocumentListener() {
                @Override
                public void insertUpdate(DocumentEvent event) {
                    boolean undoes =
                            event.getDocument() instanceof AbstractDocument && !(event instanceof UndoableEdit);
                    listener.accept(undoes ? Edit.UNDO : Edit.INSERTION);
                }

                @Override
                public void removeUpdate(DocumentEvent event) {
                    listener.accept(Edit.REMOVAL);
                }

                @Override
                public void changedUpdate(DocumentEvent event) {
                    // Only the style has changed.
                }
            };
            PropertyChangeListener onNewDocument = event -> {
                if (event.getOldValue() instanceof Document old) {
                    old.removeDocumentListener(onEdit);
                }
                component.getDocument().addDocumentListener(onEdit);
                listener.accept(Edit.NEW_DOCUMENT);
            };
            component.getDocument().addDocumentListener(onEdit);
            component.addPropertyChangeListener("document", onNewDocument);
            return () -> {
                component.removePropertyChangeListener("document", onNewDocument);
                component.getDocument().removeDocumentListener(onEdit);
            };
        };
    }

    @Override
    public Cancellable listen(Editor.Edits edits, Runnable onBackspace) {
        known = selection();
        knownLength = length();
        CaretListener onCaret = _ -> {
            if (length() == knownLength) {
                known = selection();
            }
        };
        Cancellable onEdit = edits(component).listen(edit -> {
            usesInputMethod |= inInputMethodEvent();
            if (edit == Edit.REMOVAL || edit == Edit.UNDO || inInputMethodEvent()) {
                edits.begun();
            } else {
                edits.finished();
            }
            knownLength = length();
            known = selection();
        });
        // Keys that were typed ahead are in the queue before the binding's own turn.
        var onKey = new KeyListener() {
            @Override
            public void keyPressed(KeyEvent event) {
                if (!inInputMethodEvent()) {
                    edits.settle();
                }
                if (event.getID() == KeyEvent.KEY_PRESSED && event.getKeyCode() == KeyEvent.VK_BACK_SPACE) {
                    onBackspace.run();
                }
            }

            @Override
            public void keyTyped(KeyEvent event) {
                keyPressed(event);
            }

            @Override
            public void keyReleased(KeyEvent event) {
                keyPressed(event);
            }
        };
        component.addCaretListener(onCaret);
        component.addKeyListener(onKey);
        return () -> {
            component.removeKeyListener(onKey);
            component.removeCaretListener(onCaret);
            onEdit.cancel();
        };
    }

    /** Asks the queue, because an input method listener would stop the component from getting its key events. */
    private static boolean inInputMethodEvent() {
        return EventQueue.getCurrentEvent() instanceof InputMethodEvent;
    }

    @Override
    public boolean isComposing() {
        return usesInputMethod && component.getInputMethodRequests().getCommittedTextLength() != length();
    }

    private int length() {
        return component.getDocument().getLength();
    }

    @Override
    public String text() {
        return Objects.requireNonNullElse(component.getText(), "");
    }

    @Override
    public void setText(String text) {
        component.setText(text);
    }

    @Override
    public void replace(int from, int to, String replacement, boolean isCorrection) {
        boolean isMarkup = component instanceof JEditorPane && text().length() != length();
        if (isMarkup || !(component.getDocument() instanceof AbstractDocument document)) {
            component.setText(text().substring(0, from) + replacement + text().substring(to));
            return;
        }
        // Undo managers get it as one step. They undo an insignificant one along with the edit before it.
        var step = new CompoundEdit() {
            private static final long serialVersionUID = 1;

            @Override
            public boolean isSignificant() {
                return !isCorrection;
            }
        };
        List<UndoableEditListener> managers = List.of(document.getUndoableEditListeners());
        UndoableEditListener collector = event -> step.addEdit(event.getEdit());
        managers.forEach(document::removeUndoableEditListener);
        document.addUndoableEditListener(collector);
        try {
            document.replace(from, to - from, replacement, null);
        } catch (BadLocationException refusedByFilter) {
            // The caller finds the text unchanged, and sets all of it.
        } finally {
            document.removeUndoableEditListener(collector);
            managers.reversed().forEach(document::addUndoableEditListener);
        }
        step.end();
        managers.forEach(manager -> manager.undoableEditHappened(new UndoableEditEvent(document, step)));
    }

    @Override
    public Selection selection() {
        return new Selection(
                component.getCaret().getMark(), component.getCaret().getDot());
    }

    @Override
    public Selection selectionBeforeEdit() {
        return known;
    }

    @Override
    public void select(Selection selection) {
        if (!selection.equals(selection())) {
            component.setCaretPosition(Math.min(selection.anchor(), length()));
            component.moveCaretPosition(Math.min(selection.caret(), length()));
        }
    }
}
