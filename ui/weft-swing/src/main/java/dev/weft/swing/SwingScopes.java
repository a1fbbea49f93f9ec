package dev.weft.swing;

import static dev.weft.internal.util.Arguments.notNull;

import dev.weft.CoroutineContext;
import dev.weft.CoroutineScope;
import java.awt.Window;
import java.awt.event.WindowAdapter;
import java.awt.event.WindowEvent;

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
}
