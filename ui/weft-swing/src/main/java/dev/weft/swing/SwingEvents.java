package dev.weft.swing;

import static dev.weft.internal.util.Arguments.notNull;

import dev.weft.CoroutineScope;
import dev.weft.Job;
import dev.weft.ThrowingConsumer;
import dev.weft.flow.Flow;
import dev.weft.flow.WhileBusy;
import dev.weft.internal.ui.Widgets;
import dev.weft.swing.internal.SwingToolkit;
import java.awt.EventQueue;
import java.awt.event.ActionEvent;
import java.awt.event.ActionListener;
import java.beans.PropertyChangeListener;
import javax.swing.AbstractButton;
import javax.swing.event.DocumentEvent;
import javax.swing.event.DocumentListener;
import javax.swing.text.Document;
import javax.swing.text.JTextComponent;

/**
 * Swing's events as flows and as coroutines. Any thread may call these and collect the flows: listeners are added and
 * removed on the event thread, and removed when the collection or the job ends.
 */
public final class SwingEvents {
    private SwingEvents() {}

    /** The button's clicks. They wait for a slow collector without limit. */
    public static Flow<ActionEvent> clicks(AbstractButton button) {
        return SwingToolkit.WIDGETS.events(actions(button));
    }

    /**
     * The component's present text, and then its text after each change. Swing replaces text by removing and then
     * inserting; that counts as one change, so {@code setText} gives no empty text on its way.
     */
    public static Flow<String> textChanges(JTextComponent component) {
        Widgets.Source<Edit> edits = edits(component);
        return SwingToolkit.WIDGETS
                .<String>events(listener -> {
                    Runnable tell = () -> listener.accept(component.getText());
                    tell.run();
                    return edits.listen(edit -> {
                        if (edit == Edit.REMOVAL) {
                            EventQueue.invokeLater(tell);
                        } else {
                            tell.run();
                        }
                    });
                })
                .distinctUntilChanged();
    }

    /**
     * Runs the handler at each click, as a coroutine on the event thread, until the result or the scope is cancelled. A
     * failure goes to the scope's exception handler, and the button keeps working.
     */
    public static Job onClick(
            CoroutineScope scope,
            AbstractButton button,
            WhileBusy policy,
            ThrowingConsumer<? super ActionEvent, ?> handler) {
        return SwingToolkit.WIDGETS.handle(scope, actions(button), policy, handler);
    }

    private static Widgets.Source<ActionEvent> actions(AbstractButton button) {
        notNull(button, "button");
        return listener -> {
            ActionListener adapter = listener::accept;
            button.addActionListener(adapter);
            return () -> button.removeActionListener(adapter);
        };
    }

    enum Edit {
        INSERTION,
        /** An insertion may follow within the same event. */
        REMOVAL,
        NEW_DOCUMENT
    }

    /** Changes to the text, including a change of the whole document. */
    static Widgets.Source<Edit> edits(JTextComponent component) {
        notNull(component, "component");
        return listener -> {
            var onEdit = new DocumentListener() {
                @Override
                public void insertUpdate(DocumentEvent event) {
                    listener.accept(Edit.INSERTION);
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
}
