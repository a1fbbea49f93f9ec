package dev.weft.javafx;

import static dev.weft.internal.util.Arguments.notNull;

import dev.weft.Cancellable;
import dev.weft.internal.ui.Widgets;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import javafx.beans.InvalidationListener;
import javafx.beans.value.ObservableValue;
import javafx.scene.Node;
import javafx.scene.Scene;
import javafx.stage.Window;
import org.jspecify.annotations.Nullable;

/** Which window a node is in and whether it is showing. JavaFX has no property for either. */
final class NodePlace implements Widgets.Source<Node> {
    private final Node node;

    NodePlace(Node node) {
        this.node = notNull(node, "node");
    }

    @Nullable
    Window window() {
        return node.getScene() instanceof Scene scene ? scene.getWindow() : null;
    }

    boolean isInOpenWindow() {
        return window() instanceof Window window && window.isShowing();
    }

    boolean isShowing() {
        Node hidden = node;
        while (hidden != null && hidden.isVisible()) {
            hidden = hidden.getParent();
        }
        return hidden == null && isInOpenWindow();
    }

    /** The properties that the answers depend on at present. */
    private List<ObservableValue<?>> inputs() {
        List<ObservableValue<?>> inputs = new ArrayList<>();
        inputs.add(node.sceneProperty());
        for (Node each = node; each != null; each = each.getParent()) {
            inputs.add(each.parentProperty());
            inputs.add(each.visibleProperty());
        }
        if (node.getScene() instanceof Scene scene) {
            inputs.add(scene.windowProperty());
        }
        if (window() instanceof Window window) {
            inputs.add(window.showingProperty());
        }
        return inputs;
    }

    @Override
    public Cancellable listen(Consumer<Node> listener) {
        var watcher = new Object() {
            private List<ObservableValue<?>> watched = List.of();
            private boolean ended;
            private final InvalidationListener onChange = _ -> changed();

            private void changed() {
                if (!ended) {
                    watch(inputs());
                    listener.accept(node);
                }
            }

            void watch(List<ObservableValue<?>> inputs) {
                watched.forEach(input -> input.removeListener(onChange));
                watched = inputs;
                watched.forEach(input -> input.addListener(onChange));
                watched.forEach(ObservableValue::getValue); // an invalid property tells of no further change
            }

            void end() {
                ended = true;
                watch(List.of());
            }
        };
        watcher.watch(inputs());
        return watcher::end;
    }
}
