package dev.weft.swing;

import static dev.weft.internal.util.Arguments.notNull;

import dev.weft.CoroutineScope;
import dev.weft.Job;
import dev.weft.ThrowingConsumer;
import dev.weft.annotation.CheckReturnValue;
import dev.weft.flow.Flow;
import dev.weft.flow.WhileBusy;
import dev.weft.internal.ui.Widgets;
import dev.weft.swing.internal.SwingToolkit;
import java.awt.AWTEvent;
import java.awt.Component;
import java.awt.EventQueue;
import java.awt.Toolkit;
import java.awt.event.AWTEventListener;
import java.awt.event.ActionEvent;
import java.awt.event.ActionListener;
import java.awt.event.HierarchyEvent;
import java.awt.event.HierarchyListener;
import java.awt.event.InputEvent;
import java.awt.event.KeyAdapter;
import java.awt.event.KeyEvent;
import java.awt.event.MouseAdapter;
import java.awt.event.MouseEvent;
import javax.swing.AbstractButton;
import javax.swing.JTextField;
import javax.swing.text.JTextComponent;

/**
 * Swing's events as flows and as coroutines. Any thread may call these and collect the flows: listeners are added and
 * removed on the event thread, and removed when the collection or the job ends.
 */
public final class SwingEvents {
    private SwingEvents() {}

    /** The clicks of a button or a menu item. They wait for a slow collector without limit. */
    @CheckReturnValue
    public static Flow<ActionEvent> clicks(AbstractButton button) {
        return SwingToolkit.WIDGETS.commands(actions(button));
    }

    /**
     * The component's present text, and then its text after each change. Swing replaces text by removing and then
     * inserting; that counts as one change, so {@code setText} gives no empty text on its way.
     */
    @CheckReturnValue
    public static Flow<String> textChanges(JTextComponent component) {
        Widgets.Source<SwingText.Edit> edits = SwingText.edits(component);
        return SwingToolkit.WIDGETS
                .<String>events(listener -> {
                    Runnable tell = () -> listener.accept(component.getText());
                    tell.run();
                    return edits.listen(edit -> {
                        if (edit == SwingText.Edit.REMOVAL) {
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

    /** Any component's clicks: a button's actions, or else clicks of the primary mouse button while it is enabled. */
    @CheckReturnValue
    public static Flow<ActionEvent> clicks(Component component) {
        return SwingToolkit.WIDGETS.commands(anyClicks(component));
    }

    /** As {@link #onClick(CoroutineScope, AbstractButton, WhileBusy, ThrowingConsumer)}, for {@link #clicks(Component)}. */
    public static Job onClick(
            CoroutineScope scope,
            Component component,
            WhileBusy policy,
            ThrowingConsumer<? super ActionEvent, ?> handler) {
        return SwingToolkit.WIDGETS.handle(scope, anyClicks(component), policy, handler);
    }

    /** The double clicks of the primary mouse button on an enabled component. */
    @CheckReturnValue
    public static Flow<MouseEvent> doubleClicks(Component component) {
        return SwingToolkit.WIDGETS.commands(secondClicks(component));
    }

    /** As {@link #onClick(CoroutineScope, AbstractButton, WhileBusy, ThrowingConsumer)}, for {@link #doubleClicks(Component)}. */
    public static Job onDoubleClick(
            CoroutineScope scope,
            Component component,
            WhileBusy policy,
            ThrowingConsumer<? super MouseEvent, ?> handler) {
        return SwingToolkit.WIDGETS.handle(scope, secondClicks(component), policy, handler);
    }

    /** Enter in a text field, a list or any other focused component. The key then does nothing else, such as press the default button. */
    @CheckReturnValue
    public static Flow<ActionEvent> enterPresses(Component component) {
        return SwingToolkit.WIDGETS.commands(enters(component));
    }

    /** As {@link #onClick(CoroutineScope, AbstractButton, WhileBusy, ThrowingConsumer)}, for {@link #enterPresses(Component)}. */
    public static Job onEnter(
            CoroutineScope scope,
            Component component,
            WhileBusy policy,
            ThrowingConsumer<? super ActionEvent, ?> handler) {
        return SwingToolkit.WIDGETS.handle(scope, enters(component), policy, handler);
    }

    private static Widgets.Source<ActionEvent> actions(AbstractButton button) {
        notNull(button, "button");
        return listener -> {
            ActionListener adapter = listener::accept;
            button.addActionListener(adapter);
            return () -> button.removeActionListener(adapter);
        };
    }

    private static Widgets.Source<ActionEvent> anyClicks(Component component) {
        if (component instanceof AbstractButton button) {
            return actions(button);
        }
        Widgets.Source<MouseEvent> clicks = mouseClicks(component);
        return listener -> clicks.listen(click -> listener.accept(asAction(click, "click")));
    }

    private static Widgets.Source<MouseEvent> secondClicks(Component component) {
        Widgets.Source<MouseEvent> clicks = mouseClicks(component);
        return listener -> clicks.listen(click -> {
            if (click.getClickCount() == 2) {
                listener.accept(click);
            }
        });
    }

    private static Widgets.Source<MouseEvent> mouseClicks(Component component) {
        notNull(component, "component");
        return listener -> {
            var adapter = new MouseAdapter() {
                @Override
                public void mouseClicked(MouseEvent event) {
                    if (event.getButton() == MouseEvent.BUTTON1 && component.isEnabled()) {
                        listener.accept(event);
                    }
                }
            };
            component.addMouseListener(adapter);
            return () -> component.removeMouseListener(adapter);
        };
    }

    private static Widgets.Source<ActionEvent> enters(Component component) {
        if (notNull(component, "component") instanceof JTextField field) {
            return listener -> {
                ActionListener adapter = listener::accept;
                field.addActionListener(adapter);
                return () -> field.removeActionListener(adapter);
            };
        }
        return listener -> {
            var adapter = new KeyAdapter() {
                @Override
                public void keyPressed(KeyEvent event) {
                    if (event.getKeyCode() == KeyEvent.VK_ENTER && event.getModifiersEx() == 0) {
                        event.consume();
                        listener.accept(asAction(event, "enter"));
                    }
                }
            };
            component.addKeyListener(adapter);
            return () -> component.removeKeyListener(adapter);
        };
    }

    @SuppressWarnings("deprecation") // an action's modifiers are of the old kind
    private static ActionEvent asAction(InputEvent input, String command) {
        return new ActionEvent(
                input.getSource(), ActionEvent.ACTION_PERFORMED, command, input.getWhen(), input.getModifiers());
    }

    /** Every press of a key or a mouse button, before its component gets it. That may be an inner part of a widget. */
    static Widgets.Source<AWTEvent> presses() {
        return listener -> {
            AWTEventListener adapter = event -> {
                if (event.getID() == KeyEvent.KEY_PRESSED || event.getID() == MouseEvent.MOUSE_PRESSED) {
                    listener.accept(event);
                }
            };
            Toolkit.getDefaultToolkit()
                    .addAWTEventListener(adapter, AWTEvent.KEY_EVENT_MASK | AWTEvent.MOUSE_EVENT_MASK);
            return () -> Toolkit.getDefaultToolkit().removeAWTEventListener(adapter);
        };
    }

    /** Changes of the component's ancestors, and of whether it is displayable or showing. */
    static Widgets.Source<HierarchyEvent> moves(Component component) {
        notNull(component, "component");
        return listener -> {
            HierarchyListener adapter = listener::accept;
            component.addHierarchyListener(adapter);
            return () -> component.removeHierarchyListener(adapter);
        };
    }
}
