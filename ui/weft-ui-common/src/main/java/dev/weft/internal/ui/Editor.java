package dev.weft.internal.ui;

import dev.weft.Cancellable;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A widget's side of a two-way binding. Every call comes on the UI thread.
 *
 * @param <T> what the user edits
 */
public interface Editor<T extends @Nullable Object> {
    /** Where an editor reports to its binding. */
    interface Edits {
        /** The value has changed, and may be passed on now. */
        void finished();

        /** The value may have changed, and may change again before the present event is over. */
        void begun();

        /** The user's next edit is about to begin, so the last one has to be settled. */
        void settle();
    }

    /**
     * An editor whose every change is a finished edit.
     *
     * @param presses the keys and mouse buttons that may edit it. One can be queued ahead of the binding's own turn, and
     *     must not act on a value that the state has left.
     */
    static <T extends @Nullable Object> Editor<T> of(
            Supplier<? extends T> read,
            Consumer<? super T> show,
            Function<Runnable, Cancellable> listen,
            Widgets.Source<?> presses) {
        return new Editor<T>() {
            @Override
            public T value() {
                return read.get();
            }

            @Override
            public void show(T value) {
                show.accept(value);
            }

            @Override
            public Cancellable listen(Edits edits) {
                Cancellable onChange = listen.apply(edits::finished);
                Cancellable onPress = presses.listen(_ -> edits.settle());
                return () -> {
                    onPress.cancel();
                    onChange.cancel();
                };
            }
        };
    }

    T value();

    /** Shows a value that differs from the present one. */
    void show(T value);

    /** Adds the listeners, and returns the way to remove them. */
    Cancellable listen(Edits edits);

    /** A command is about to run, so typed text that the widget has not yet made its value has to become that. */
    default void commit() {}

    /** Whether the user is in an edit that spans events, such as composing text. The widget is left alone meanwhile. */
    default boolean isMidEdit() {
        return false;
    }

    /** Whether the value is among the widget's items, so that it could be selected. */
    default boolean offers(T value) {
        return false;
    }

    /** Whether a value of the model looks like its answer to this edit. */
    default boolean answers(T value, T edit) {
        return Objects.equals(value, edit);
    }

    /** The present value has gone to the model, which has not changed. It has refused, or will answer later. */
    default void onUnanswered() {}

    /** No answer is expected any more. */
    default void onNothingOutstanding() {}

    /** The binding has dealt with all edits so far. */
    default void onBetweenEdits() {}

    /**
     * If an undo has led to a value that the model will not have, undoes further and returns true. Putting the model's
     * value back instead would keep the user from ever getting past that step.
     */
    default boolean skipRefusedUndo(T modelValue) {
        return false;
    }

    /**
     * The model turns out to answer later, so edits that were taken back as refused were not. Returns whether the widget
     * now has them again.
     */
    default boolean restoreUnanswered(T answer) {
        return false;
    }
}
