package dev.weft.internal.ui;

import dev.weft.Cancellable;
import dev.weft.CoroutineScope;
import dev.weft.Coroutines;
import dev.weft.Dispatcher;
import dev.weft.Dispatchers;
import dev.weft.Job;
import dev.weft.flow.StateFlow;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Keeps an editor and a state equal. It lives on the UI thread, and changes the widget only between events, never from
 * within the widget's own listener.
 *
 * <p>A setter that leaves the state as it was has refused the edit, or will answer later, and only time tells which. At
 * first it counts as a refusal. Once an answer has come late, the widget is left alone while answers are outstanding, as
 * showing an old one would undo what the user has entered since.
 *
 * @param <T> what the user edits
 */
final class TwoWayBinding<T extends @Nullable Object> implements Editor.Edits {
    /** How long after the last edit or answer another answer may still come. */
    private static final Duration PATIENCE = Duration.ofSeconds(1);

    private final CoroutineScope scope;
    private final Dispatcher dispatcher;
    private final BindingState allBindings;
    private final StateFlow<T> state;
    private final Consumer<? super T> setter;
    private final Editor<T> editor;
    private final AtomicBoolean settleQueued = new AtomicBoolean();
    private final Runnable passOn = this::passOn;

    /** Edits that the state has not reacted to, oldest first. */
    private final List<T> unanswered = new ArrayList<>();

    /** The widget's value after the last showing or passing on. */
    private T inWidget;

    /** The state's value at the last look. */
    private T inState;

    private @Nullable PendingEdit<T> pending;
    private @Nullable Job timer;
    private Timing timing = Timing.UNKNOWN;
    private boolean showing;
    private boolean writing;

    /** What has been seen of when the model answers. */
    private enum Timing {
        UNKNOWN,
        AT_ONCE,
        /** It has changed soon after an edit, to something else. An answer within the setter disproves this. */
        PERHAPS_LATE,
        LATE;

        boolean isLate() {
            return this == PERHAPS_LATE || this == LATE;
        }
    }

    /** A change of the widget that has not been passed on, with the state that it was made against. */
    private record PendingEdit<T extends @Nullable Object>(T base, boolean causedByItems) {}

    TwoWayBinding(
            CoroutineScope scope,
            Dispatcher dispatcher,
            BindingState allBindings,
            StateFlow<T> state,
            Consumer<? super T> setter,
            Editor<T> editor) {
        this.scope = scope;
        this.dispatcher = dispatcher;
        this.allBindings = allBindings;
        this.state = state;
        this.setter = setter;
        this.editor = editor;
        this.inState = state.value();
        this.inWidget = inState;
    }

    Cancellable start() {
        show(inState);
        Cancellable listening = editor.listen(this);
        Runnable commit = () -> {
            if (isFree()) {
                editor.commit();
            }
        };
        allBindings.commits.add(commit);
        return () -> {
            allBindings.commits.remove(commit);
            allBindings.pendingEdits.remove(passOn);
            listening.cancel();
        };
    }

    @Override
    public void finished() {
        begun();
        if (!allBindings.isUpdatingItems()) {
            passOn();
        }
    }

    @Override
    public void begun() {
        if (showing || !scope.isActive()) {
            return;
        }
        if (!allBindings.isUpdatingItems()) {
            pending = new PendingEdit<T>(state.value(), false);
        } else if (pending == null) {
            pending = new PendingEdit<T>(inState, true);
        }
        allBindings.pendingEdits.add(passOn);
        settleLater();
    }

    /** Any thread may call this. */
    void settleLater() {
        if (settleQueued.compareAndSet(false, true)) {
            scope.launch(dispatcher, () -> {
                settleQueued.set(false);
                settle();
            });
        }
    }

    @Override
    public void settle() {
        passOn();
        if (!isFree()) {
            return;
        }
        T current = state.value();
        if (!Objects.equals(current, inState)) {
            inState = current;
            takeAsAnswer(current);
        }
        if (!awaitsAnswers()) {
            T wanted = state.value();
            if (!Objects.equals(wanted, editor.value()) && editor.skipRefusedUndo(wanted)) {
                settleLater();
                return;
            }
            show(wanted);
        }
        editor.onBetweenEdits();
    }

    private boolean isFree() {
        return !showing && !writing && scope.isActive() && !editor.isMidEdit();
    }

    private void passOn() {
        PendingEdit<T> edit = pending;
        if (edit == null || !isFree()) {
            return;
        }
        pending = null;
        allBindings.pendingEdits.remove(passOn);
        boolean overtaken = unanswered.isEmpty() && !Objects.equals(state.value(), edit.base());
        if (overtaken || (edit.causedByItems() && editor.offers(inWidget))) {
            return;
        }
        T value = editor.value();
        if (!Objects.equals(value, inWidget)) {
            write(value);
        }
    }

    private void write(T value) {
        inWidget = value;
        T before = state.value();
        boolean threw = false;
        writing = true;
        allBindings.writes++;
        try {
            setter.accept(value);
        } catch (RuntimeException failure) {
            threw = true;
            scope.reportFailure(failure);
        } finally {
            allBindings.writes--;
            writing = false;
            settleLater();
        }
        T after = state.value();
        boolean answered = threw || !Objects.equals(after, before);
        if (answered && !awaitsAnswers()) {
            inState = after;
            timing = timing == Timing.LATE ? timing : Timing.AT_ONCE;
            stopExpecting();
        } else if (timing.isLate() || !Objects.equals(after, value)) {
            unanswered.add(value);
            editor.onUnanswered();
            restartTimer();
        }
    }

    private boolean awaitsAnswers() {
        return timing.isLate() && !unanswered.isEmpty();
    }

    private void takeAsAnswer(T value) {
        if (unanswered.isEmpty()) {
            return;
        }
        int index = 0;
        while (index < unanswered.size() && !editor.answers(value, unanswered.get(index))) {
            index++;
        }
        boolean recognised = index < unanswered.size();
        if (!recognised && timing == Timing.AT_ONCE) {
            stopExpecting(); // the model has refused, and now changes for a reason of its own
            return;
        }
        T newest = unanswered.getLast();
        unanswered.subList(0, recognised ? index + 1 : 1).clear();
        restartTimer();
        boolean wasLate = timing.isLate();
        timing = recognised || timing == Timing.LATE ? Timing.LATE : Timing.PERHAPS_LATE;
        if (!wasLate) {
            restoreUnanswered(value, newest);
        }
    }

    private void restoreUnanswered(T answer, T newestEdit) {
        boolean restored;
        showing = true;
        try {
            restored = editor.restoreUnanswered(answer);
        } finally {
            showing = false;
        }
        inWidget = editor.value();
        if (Objects.equals(inWidget, newestEdit)) {
            return;
        }
        if (restored) {
            write(inWidget);
        } else {
            show(answer);
        }
    }

    private void restartTimer() {
        if (timer != null) {
            timer.cancel();
        }
        timer = scope.launch(Dispatchers.DEFAULT, () -> {
            Coroutines.delay(PATIENCE);
            Coroutines.launch(dispatcher, () -> {
                timer = null;
                stopExpecting();
                settleLater();
            });
        });
    }

    private void stopExpecting() {
        unanswered.clear();
        editor.onNothingOutstanding();
        if (timer != null) {
            timer.cancel();
            timer = null;
        }
    }

    private void show(T value) {
        showing = true;
        try {
            if (!Objects.equals(value, editor.value())) {
                editor.show(value);
            }
            inWidget = editor.value();
        } finally {
            showing = false;
        }
    }
}
