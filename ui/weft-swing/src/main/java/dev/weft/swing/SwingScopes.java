package dev.weft.swing;

import static dev.weft.internal.util.Arguments.notNull;

import dev.weft.Cancellable;
import dev.weft.CoroutineContext;
import dev.weft.CoroutineScope;
import dev.weft.internal.ui.WindowLifetime;
import java.awt.Component;
import java.awt.EventQueue;
import java.awt.Window;
import java.awt.event.WindowAdapter;
import java.awt.event.WindowEvent;
import javax.swing.SwingUtilities;

/** Scopes that end with a part of the user interface. */
public final class SwingScopes {
    private SwingScopes() {}

    /** A new supervised scope on the event thread, which is cancelled when the window is disposed. */
    public static CoroutineScope of(Window window) {
        return of(window, CoroutineContext.empty());
    }

    /** As {@link #of(Window)}, with more context. */
    public static CoroutineScope of(Window window, CoroutineContext context) {
        notNull(window, "window");
        var scope = CoroutineScope.supervised(SwingDispatchers.swing().plus(context));
        var listener = new WindowAdapter() {
            @Override
            public void windowClosed(WindowEvent event) {
                scope.cancel();
            }
        };
        window.addWindowListener(listener);
        scope.job().invokeOnCompletion(_ -> window.removeWindowListener(listener));
        return scope;
    }

    /**
     * A new supervised scope on the event thread, which is cancelled when the component leaves its window or that window
     * is disposed. The component need not be in a window yet. Hiding it does not end the scope, and neither does moving it
     * within the window in one event. A component that is added again later needs a new scope.
     */
    public static CoroutineScope of(Component component) {
        return of(component, CoroutineContext.empty());
    }

    /** As {@link #of(Component)}, with more context. */
    public static CoroutineScope of(Component component, CoroutineContext context) {
        if (notNull(component, "component") instanceof Window window) {
            return of(window, context);
        }
        var scope = CoroutineScope.supervised(SwingDispatchers.swing().plus(context));
        var lifetime = new WindowLifetime(
                scope,
                EventQueue::invokeLater,
                () -> SwingUtilities.getWindowAncestor(component),
                component::isDisplayable);
        synchronized (component.getTreeLock()) { // which hierarchy events come under, so any thread may call this
            Cancellable listening = SwingEvents.moves(component).listen(_ -> lifetime.placeChanged());
            lifetime.placeChanged();
            scope.job().invokeOnCompletion(_ -> EventQueue.invokeLater(listening::cancel));
        }
        return scope;
    }
}
