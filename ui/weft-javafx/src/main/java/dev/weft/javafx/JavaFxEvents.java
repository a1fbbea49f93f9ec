package dev.weft.javafx;

import static dev.weft.internal.util.Arguments.notNull;

import dev.weft.CompletableDeferred;
import dev.weft.CoroutineScope;
import dev.weft.Coroutines;
import dev.weft.Job;
import dev.weft.ThrowingConsumer;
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
import javafx.event.EventHandler;
import javafx.scene.control.ButtonBase;
import javafx.scene.control.TextInputControl;
import org.jspecify.annotations.Nullable;

/**
 * JavaFX's events as flows and as coroutines. Any thread may call these and collect the flows: listeners are added and
 * removed on the application thread, and removed when the collection or the job ends.
 */
public final class JavaFxEvents {
    private static final Duration PULSE_OVERDUE = Duration.ofMillis(250);

    private JavaFxEvents() {}

    /** The button's clicks. They wait for a slow collector without limit. */
    public static Flow<ActionEvent> clicks(ButtonBase button) {
        return JavaFxToolkit.WIDGETS.events(actions(button));
    }

    /** The control's present text, and then its text after each change. A null text comes as an empty one. */
    public static Flow<String> textChanges(TextInputControl control) {
        notNull(control, "control");
        return JavaFxToolkit.WIDGETS
                .<String>events(listener -> presentAndChanges(control.textProperty())
                        .listen(text -> listener.accept(Objects.requireNonNullElse(text, ""))))
                .distinctUntilChanged();
    }

    /** The present value, and then each new one. For a slow collector to skip to the latest, conflate the flow. */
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
        notNull(button, "button");
        return listener -> {
            EventHandler<ActionEvent> adapter = listener::accept;
            button.addEventHandler(ActionEvent.ACTION, adapter);
            return () -> button.removeEventHandler(ActionEvent.ACTION, adapter);
        };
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
