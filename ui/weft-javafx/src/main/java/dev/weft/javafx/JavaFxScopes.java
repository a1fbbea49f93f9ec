package dev.weft.javafx;

import static dev.weft.internal.util.Arguments.notNull;

import dev.weft.CoroutineContext;
import dev.weft.CoroutineScope;
import dev.weft.javafx.internal.JavaFxToolkit;
import javafx.beans.value.ChangeListener;
import javafx.stage.Window;

/** Scopes that end with a part of the user interface. */
public final class JavaFxScopes {
    private JavaFxScopes() {}

    /**
     * A new supervised scope on the application thread, which is cancelled when the window next closes. To JavaFX,
     * hiding is closing, so a window that is shown again needs a new scope.
     */
    public static CoroutineScope of(Window window) {
        return of(window, CoroutineContext.empty());
    }

    /** As {@link #of(Window)}, with more context. */
    public static CoroutineScope of(Window window, CoroutineContext context) {
        notNull(window, "window");
        var scope = CoroutineScope.supervised(JavaFxDispatchers.javaFx().plus(context));
        ChangeListener<Boolean> listener = (_, _, showing) -> {
            if (!showing) {
                scope.cancel();
            }
        };
        JavaFxToolkit.onUiThread(() -> window.showingProperty().addListener(listener));
        scope.job()
                .invokeOnCompletion(_ ->
                        JavaFxToolkit.onUiThread(() -> window.showingProperty().removeListener(listener)));
        return scope;
    }
}
