package dev.weft.javafx;

import static dev.weft.internal.util.Arguments.notNull;

import dev.weft.Cancellable;
import dev.weft.CoroutineContext;
import dev.weft.CoroutineScope;
import dev.weft.internal.ui.WindowLifetime;
import dev.weft.javafx.internal.JavaFxToolkit;
import javafx.application.Platform;
import javafx.beans.value.ChangeListener;
import javafx.scene.Node;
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

    /**
     * A new supervised scope on the application thread, which is cancelled when the node leaves its window or that window
     * closes. The node need not be in a window yet. Making it invisible does not end the scope, and neither does moving it
     * within the window in one event. A node that is added again later needs a new scope.
     */
    public static CoroutineScope of(Node node) {
        return of(node, CoroutineContext.empty());
    }

    /** As {@link #of(Node)}, with more context. */
    public static CoroutineScope of(Node node, CoroutineContext context) {
        var place = new NodePlace(node);
        var scope = CoroutineScope.supervised(JavaFxDispatchers.javaFx().plus(context));
        var lifetime = new WindowLifetime(scope, Platform::runLater, place::window, place::isInOpenWindow);
        JavaFxToolkit.onUiThread(() -> {
            Cancellable listening = place.listen(_ -> {
                lifetime.placeChanged();
                if (lifetime.hasClosed()) {
                    scope.cancel(); // at once, as JavaFX may exit with its last window
                }
            });
            lifetime.placeChanged();
            scope.job().invokeOnCompletion(_ -> JavaFxToolkit.onUiThread(listening::cancel));
        });
        return scope;
    }
}
