package dev.weft.javafx;

import static dev.weft.internal.util.Arguments.notNull;

import dev.weft.CompletableDeferred;
import dev.weft.CoroutineScope;
import dev.weft.Coroutines;
import dev.weft.Job;
import dev.weft.ThrowingConsumer;
import dev.weft.annotation.CheckReturnValue;
import dev.weft.flow.Flow;
import dev.weft.flow.WhileBusy;
import dev.weft.internal.ui.Widgets;
import dev.weft.javafx.internal.JavaFxToolkit;
import java.time.Duration;
import java.util.Objects;
import javafx.animation.AnimationTimer;
import javafx.beans.value.ChangeListener;
import javafx.beans.value.ObservableValue;
import javafx.event.ActionEvent;
import javafx.event.Event;
import javafx.event.EventHandler;
import javafx.event.EventTarget;
import javafx.event.EventType;
import javafx.scene.Node;
import javafx.scene.control.ButtonBase;
import javafx.scene.control.MenuItem;
import javafx.scene.control.TextField;
import javafx.scene.control.TextInputControl;
import javafx.scene.input.InputEvent;
import javafx.scene.input.KeyCode;
import javafx.scene.input.KeyCodeCombination;
import javafx.scene.input.KeyCombination;
import javafx.scene.input.KeyEvent;
import javafx.scene.input.MouseButton;
import javafx.scene.input.MouseEvent;
import org.jspecify.annotations.Nullable;

/**
 * JavaFX's events as flows and as coroutines. Any thread may call these and collect the flows: listeners are added and
 * removed on the application thread, and removed when the collection or the job ends.
 */
public final class JavaFxEvents {
    private static final Duration PULSE_OVERDUE = Duration.ofMillis(250);
    private static final KeyCombination ENTER = new KeyCodeCombination(KeyCode.ENTER);

    private JavaFxEvents() {}

    /** The button's clicks. They wait for a slow collector without limit. */
    @CheckReturnValue
    public static Flow<ActionEvent> clicks(ButtonBase button) {
        return JavaFxToolkit.WIDGETS.commands(actions(button));
    }

    /** The control's present text, and then its text after each change. A null text comes as an empty one. */
    @CheckReturnValue
    public static Flow<String> textChanges(TextInputControl control) {
        notNull(control, "control");
        return JavaFxToolkit.WIDGETS
                .<String>events(listener -> presentAndChanges(control.textProperty())
                        .listen(text -> listener.accept(Objects.requireNonNullElse(text, ""))))
                .distinctUntilChanged();
    }

    /** The present value, and then each new one. For a slow collector to skip to the latest, conflate the flow. */
    @CheckReturnValue
    public static <T extends @Nullable Object> Flow<T> values(ObservableValue<T> observable) {
        return JavaFxToolkit.WIDGETS.<T>events(presentAndChanges(notNull(observable, "observable")));
    }

    /**
     * Runs the handler at each click, as a coroutine on the application thread, until the result or the scope is
     * cancelled. A failure goes to the scope's exception handler, and the button keeps working.
     */
    public static Job onClick(
            CoroutineScope scope,
            ButtonBase button,
            WhileBusy policy,
            ThrowingConsumer<? super ActionEvent, ?> handler) {
        return JavaFxToolkit.WIDGETS.handle(scope, actions(button), policy, handler);
    }

    /** Any node's clicks: a button's actions, or else clicks of the primary mouse button. */
    @CheckReturnValue
    public static Flow<ActionEvent> clicks(Node node) {
        return JavaFxToolkit.WIDGETS.commands(anyClicks(node));
    }

    /** As {@link #onClick(CoroutineScope, ButtonBase, WhileBusy, ThrowingConsumer)}, for {@link #clicks(Node)}. */
    public static Job onClick(
            CoroutineScope scope, Node node, WhileBusy policy, ThrowingConsumer<? super ActionEvent, ?> handler) {
        return JavaFxToolkit.WIDGETS.handle(scope, anyClicks(node), policy, handler);
    }

    /** The menu item's actions. */
    @CheckReturnValue
    public static Flow<ActionEvent> clicks(MenuItem item) {
        return JavaFxToolkit.WIDGETS.commands(choices(item));
    }

    /** As {@link #onClick(CoroutineScope, ButtonBase, WhileBusy, ThrowingConsumer)}, for {@link #clicks(MenuItem)}. */
    public static Job onClick(
            CoroutineScope scope, MenuItem item, WhileBusy policy, ThrowingConsumer<? super ActionEvent, ?> handler) {
        return JavaFxToolkit.WIDGETS.handle(scope, choices(item), policy, handler);
    }

    /** The double clicks of the primary mouse button. */
    @CheckReturnValue
    public static Flow<MouseEvent> doubleClicks(Node node) {
        return JavaFxToolkit.WIDGETS.commands(secondClicks(node));
    }

    /** As {@link #onClick(CoroutineScope, ButtonBase, WhileBusy, ThrowingConsumer)}, for {@link #doubleClicks(Node)}. */
    public static Job onDoubleClick(
            CoroutineScope scope, Node node, WhileBusy policy, ThrowingConsumer<? super MouseEvent, ?> handler) {
        return JavaFxToolkit.WIDGETS.handle(scope, secondClicks(node), policy, handler);
    }

    /** Enter in a text field, a list or any other focused node. The key then does nothing else, such as press the default button. */
    @CheckReturnValue
    public static Flow<ActionEvent> enterPresses(Node node) {
        return JavaFxToolkit.WIDGETS.commands(enters(node));
    }

    /** As {@link #onClick(CoroutineScope, ButtonBase, WhileBusy, ThrowingConsumer)}, for {@link #enterPresses(Node)}. */
    public static Job onEnter(
            CoroutineScope scope, Node node, WhileBusy policy, ThrowingConsumer<? super ActionEvent, ?> handler) {
        return JavaFxToolkit.WIDGETS.handle(scope, enters(node), policy, handler);
    }

    /**
     * Waits for the next pulse, and returns its time in nanoseconds, as an {@link AnimationTimer} gets it. The caller
     * goes on just after that pulse, where it may open a dialog. Cancellation ends the wait.
     */
    public static long awaitPulse() {
        return Coroutines.withContext(JavaFxDispatchers.javaFx(), () -> {
            CompletableDeferred<Long> pulse = CompletableDeferred.create();
            var timer = new AnimationTimer() {
                @Override
                public void handle(long now) {
                    pulse.complete(now);
                }
            };
            timer.start();
            try {
                // Pulses just stop when JavaFX exits. Only by waking up does a coroutine find that out, and fail.
                while (true) {
                    if (Coroutines.withTimeoutOrNull(PULSE_OVERDUE, () -> pulse.await()) instanceof Long time) {
                        return time;
                    }
                }
            } finally {
                timer.stop();
            }
        });
    }

    private static Widgets.Source<ActionEvent> actions(ButtonBase button) {
        return handled(notNull(button, "button"), ActionEvent.ACTION);
    }

    private static Widgets.Source<ActionEvent> choices(MenuItem item) {
        return handled(notNull(item, "item"), ActionEvent.ACTION);
    }

    private static <E extends Event> Widgets.Source<E> handled(EventTarget target, EventType<E> type) {
        return listener -> {
            EventHandler<E> adapter = listener::accept;
            target.addEventHandler(type, adapter);
            return () -> target.removeEventHandler(type, adapter);
        };
    }

    /** Events on their way down to their target, before a control can consume them. */
    static <E extends Event> Widgets.Source<E> filtered(Node node, EventType<E> type) {
        return listener -> {
            EventHandler<E> adapter = listener::accept;
            node.addEventFilter(type, adapter);
            return () -> node.removeEventFilter(type, adapter);
        };
    }

    /** The presses of keys and mouse buttons on a widget, before it gets them; none unless it is a node. */
    static Widgets.Source<InputEvent> presses(@Nullable Object widget) {
        if (!(widget instanceof Node node)) {
            return _ -> () -> {};
        }
        return listener -> filtered(node, InputEvent.ANY).listen(event -> {
            if (event.getEventType().equals(KeyEvent.KEY_PRESSED)
                    || event.getEventType().equals(MouseEvent.MOUSE_PRESSED)) {
                listener.accept(event);
            }
        });
    }

    private static Widgets.Source<ActionEvent> anyClicks(Node node) {
        if (notNull(node, "node") instanceof ButtonBase button) {
            return actions(button);
        }
        return listener -> handled(node, MouseEvent.MOUSE_CLICKED).listen(click -> {
            if (click.getButton() == MouseButton.PRIMARY) {
                listener.accept(new ActionEvent(node, click.getTarget()));
            }
        });
    }

    private static Widgets.Source<MouseEvent> secondClicks(Node node) {
        notNull(node, "node");
        return listener -> handled(node, MouseEvent.MOUSE_CLICKED).listen(click -> {
            if (click.getButton() == MouseButton.PRIMARY && click.getClickCount() == 2) {
                listener.accept(click);
            }
        });
    }

    private static Widgets.Source<ActionEvent> enters(Node node) {
        if (notNull(node, "node") instanceof TextField) {
            return listener -> handled(node, ActionEvent.ACTION).listen(action -> {
                action.consume();
                listener.accept(action);
            });
        }
        return listener -> filtered(node, KeyEvent.KEY_PRESSED).listen(key -> {
            if (ENTER.match(key) && node.equals(key.getTarget())) {
                key.consume();
                listener.accept(new ActionEvent(node, node));
            }
        });
    }

    private static <T extends @Nullable Object> Widgets.Source<T> presentAndChanges(ObservableValue<T> observable) {
        return listener -> {
            listener.accept(observable.getValue());
            return JavaFxEvents.<T>changes(observable).listen(listener);
        };
    }

    static <T extends @Nullable Object> Widgets.Source<T> changes(ObservableValue<T> observable) {
        return listener -> {
            ChangeListener<T> adapter = (_, _, value) -> listener.accept(value);
            observable.addListener(adapter);
            return () -> observable.removeListener(adapter);
        };
    }
}
