package dev.weft.internal.ui;

import static dev.weft.internal.util.Arguments.notNull;

import dev.weft.Action;
import dev.weft.Cancellable;
import dev.weft.CoroutineScope;
import dev.weft.Coroutines;
import dev.weft.Job;
import dev.weft.Task;
import dev.weft.ThrowingConsumer;
import dev.weft.channel.Channel;
import dev.weft.flow.Flow;
import dev.weft.flow.StateFlow;
import dev.weft.flow.WhileBusy;
import dev.weft.internal.bound.UiDispatcher;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Event flows, handlers and bindings for any toolkit. Widgets are touched on the UI thread only. */
public final class Widgets {
    /**
     * Something that can be listened to.
     *
     * @param <T> its events
     */
    @FunctionalInterface
    public interface Source<T extends @Nullable Object> {
        /** Adds a listener, and returns the way to remove it. Both happen on the UI thread. */
        Cancellable listen(Consumer<T> listener);
    }

    private final UiDispatcher dispatcher;

    public Widgets(UiDispatcher dispatcher) {
        this.dispatcher = dispatcher;
    }

    /** Every event. The UI thread cannot be held back, so events wait for a slow collector without limit. */
    public <T extends @Nullable Object> Flow<T> events(Source<T> source) {
        return Flow.<T>flow(out -> {
            Channel<T> channel = Channel.<T>unlimited();
            this.<T>listening(source, channel::trySend, () -> channel.consumeEach(out::emit));
        });
    }

    private <T extends @Nullable Object> void listening(Source<T> source, Consumer<T> listener, Action<?> body)
            throws Exception {
        Cancellable removal = onUiThread(() -> source.listen(listener));
        try {
            body.run();
        } finally {
            onUiThread(() -> {
                removal.cancel();
                return true;
            });
        }
    }

    private <R> R onUiThread(Task<R, RuntimeException> step) {
        return Coroutines.nonCancellable(() -> Coroutines.withContext(dispatcher.immediate(), step));
    }

    /** Runs the handler for each event, as a coroutine on the UI thread. One run that fails does not end the others. */
    public <T extends @Nullable Object> Job handle(
            CoroutineScope scope, Source<T> source, WhileBusy policy, ThrowingConsumer<? super T, ?> handler) {
        notNull(handler, "handler");
        Channel<T> waiting = switch (notNull(policy, "policy")) {
            case DROP -> Channel.<T>rendezvous();
            case KEEP_LATEST, RESTART -> Channel.<T>conflated();
            case QUEUE -> Channel.<T>unlimited();
        };
        return launch(
                scope,
                () -> this.<T>listening(
                        source,
                        waiting::trySend,
                        () -> Coroutines.supervisorScope(() -> {
                            Job running = null;
                            for (T event : waiting) {
                                if (running != null) {
                                    running.cancelAndJoin();
                                }
                                running = Coroutines.launch(() -> handler.accept(event));
                                if (policy != WhileBusy.RESTART) {
                                    running.join();
                                }
                            }
                        })));
    }

    /** Gives each value to the setter, on the UI thread. */
    public <T extends @Nullable Object> Job bind(
            CoroutineScope scope, Flow<? extends T> values, Consumer<? super T> setter) {
        notNull(values, "values");
        notNull(setter, "setter");
        return launch(scope, () -> values.collect(setter::accept));
    }

    /**
     * Keeps a widget and a state equal, beginning with the state's value.
     *
     * @param edits the widget's changes
     */
    public <T extends @Nullable Object> Job bindBothWays(
            CoroutineScope scope,
            StateFlow<T> state,
            Consumer<? super T> write,
            Supplier<T> get,
            Consumer<T> set,
            Source<?> edits) {
        notNull(state, "state");
        notNull(write, "write");
        boolean[] showing = {false};
        Runnable show = () -> {
            T current = state.value(); // not the value that was emitted, which the user may have typed past
            if (!Objects.equals(current, get.get())) {
                showing[0] = true;
                try {
                    set.accept(current);
                } finally {
                    showing[0] = false;
                }
            }
        };
        return launch(scope, () -> {
            show.run();
            // Queued, because a widget must not be changed from within its own listener.
            Coroutines.withContext(dispatcher, () -> {
                Channel<Boolean> stale = Channel.conflated();
                Coroutines.launch(() -> state.collect(_ -> stale.send(true)));
                this.<Boolean>listening(
                        listener -> edits.listen(_ -> listener.accept(true)),
                        _ -> {
                            if (!showing[0]) {
                                write.accept(get.get());
                                stale.trySend(true); // the model may have refused or changed the edit
                            }
                        },
                        () -> stale.consumeEach(_ -> show.run()));
            });
        });
    }

    /** Called on the UI thread, it is listening by the time it returns. */
    private Job launch(CoroutineScope scope, Action<?> body) {
        return notNull(scope, "scope").launch(dispatcher.immediate(), body);
    }

    /**
     * Makes a widget's list equal to the wanted one by changing only what lies between their common start and end, so
     * that the selection and the scroll position survive.
     */
    public static <T extends @Nullable Object> void patch(
            List<? extends T> shown, List<? extends T> wanted, Splice<T> splice) {
        int most = Math.min(shown.size(), wanted.size());
        int start = 0;
        while (start < most && Objects.equals(shown.get(start), wanted.get(start))) {
            start++;
        }
        int end = 0;
        while (end < most - start
                && Objects.equals(shown.get(shown.size() - 1 - end), wanted.get(wanted.size() - 1 - end))) {
            end++;
        }
        splice.replace(start, shown.size() - end, wanted.subList(start, wanted.size() - end));
    }

    /**
     * A change to a widget's list.
     *
     * @param <T> the items
     */
    @FunctionalInterface
    public interface Splice<T extends @Nullable Object> {
        /** Either the range or the replacement, or both, may be empty. */
        void replace(int from, int toExclusive, List<? extends T> replacement);
    }
}
