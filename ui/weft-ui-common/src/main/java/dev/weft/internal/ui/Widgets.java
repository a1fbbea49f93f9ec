package dev.weft.internal.ui;

import static dev.weft.internal.util.Arguments.notNull;

import dev.weft.Cancellable;
import dev.weft.CoroutineScope;
import dev.weft.Coroutines;
import dev.weft.Job;
import dev.weft.ThrowingConsumer;
import dev.weft.channel.Channel;
import dev.weft.flow.Flow;
import dev.weft.flow.StateFlow;
import dev.weft.flow.WhileBusy;
import dev.weft.internal.bound.UiDispatcher;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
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

    /**
     * A widget's items, and the way to change them.
     *
     * @param <T> the items
     */
    public record Items<T>(Supplier<List<T>> shown, Consumer<ListDiff<T>> update) {
        /** Those of a list or a table, which lie in the target. */
        public static <T> Items<T> of(Rows<T> rows, ListDiff.Target<T> target) {
            return new Items<>(rows::items, diff -> rows.update(diff, target));
        }
    }

    private final UiDispatcher dispatcher;
    private final UiLauncher ui;
    private final BindingState allBindings = new BindingState();

    public Widgets(UiDispatcher dispatcher) {
        this.dispatcher = dispatcher;
        this.ui = new UiLauncher(dispatcher);
    }

    /** Every event. The UI thread cannot be held back, so events wait for a slow collector without limit. */
    public <T extends @Nullable Object> Flow<T> events(Source<T> source) {
        return Flow.<T>flow(out -> {
            Channel<T> channel = Channel.<T>unlimited();
            ui.between(() -> source.listen(channel::trySend), () -> channel.consumeEach(out::emit));
        });
    }

    /** As {@link #events}, for the user's commands. The models have every earlier edit by the time one is told. */
    public <T> Flow<T> commands(Source<T> source) {
        return events(afterEdits(source));
    }

    private <T> Source<T> afterEdits(Source<T> source) {
        return listener -> source.listen(event -> {
            allBindings.passOnEdits();
            listener.accept(event);
        });
    }

    /** Runs the handler for each command, as a coroutine on the UI thread. One run that fails does not end the others. */
    public <T> Job handle(
            CoroutineScope scope, Source<T> source, WhileBusy policy, ThrowingConsumer<? super T, ?> handler) {
        notNull(policy, "policy");
        notNull(handler, "handler");
        return ui.launch(
                scope,
                _ -> Coroutines.supervisorScope(() -> {
                    var runs = new EventRunner<T>(Coroutines.currentScope(), dispatcher, policy, handler);
                    ui.keepUntilCancelled(() -> afterEdits(source).listen(runs::accept));
                }));
    }

    /** Gives each value to the setter, on the UI thread. */
    public <T extends @Nullable Object> Job bind(
            CoroutineScope scope, Flow<? extends T> values, Consumer<? super T> setter) {
        notNull(values, "values");
        notNull(setter, "setter");
        return ui.launch(scope, onUi -> values.collect(value -> onUi.execute(() -> setter.accept(value))));
    }

    /** Keeps an editor and a state equal, beginning with the state's value. */
    public <T extends @Nullable Object> Job bindBothWays(
            CoroutineScope scope, StateFlow<T> state, Consumer<? super T> setter, Editor<T> editor) {
        notNull(state, "state");
        notNull(setter, "setter");
        return ui.launch(scope, _ -> {
            var binding =
                    new TwoWayBinding<T>(Coroutines.currentScope(), dispatcher, allBindings, state, setter, editor);
            ui.between(binding::start, () -> state.collect(_ -> binding.settleLater()));
        });
    }

    /**
     * Keeps a widget's items equal to the latest list.
     *
     * @param setUp prepares the widget, on the UI thread
     */
    public <T> Job bindItems(
            CoroutineScope scope,
            Flow<? extends List<? extends T>> lists,
            Function<? super T, ?> keyOf,
            Supplier<Items<T>> setUp) {
        notNull(lists, "lists");
        notNull(keyOf, "keyOf");
        return ui.launch(scope, onUi -> {
            var prepared = new AtomicReference<Items<T>>();
            onUi.execute(() -> allBindings.updateItems(() -> prepared.set(setUp.get())));
            Items<T> items = Objects.requireNonNull(prepared.get());
            lists.collect(wanted -> {
                notNull(wanted, "A list of items");
                if (dispatcher.canWait() && allBindings.writes > 0) {
                    Coroutines.yieldNow(); // a widget's items must not change under its own selection listener
                }
                onUi.execute(() -> allBindings.updateItems(
                        () -> items.update.accept(new ListDiff<T>(items.shown.get(), wanted, keyOf))));
            });
        });
    }

    /** Tells when a widget starts and stops showing. The end of the binding counts as stopping. */
    public Job bindLifecycle(
            CoroutineScope scope, Source<?> moves, BooleanSupplier isShowing, Runnable onAppear, Runnable onDisappear) {
        notNull(onAppear, "onAppear");
        notNull(onDisappear, "onDisappear");
        return ui.launch(scope, _ -> {
            CoroutineScope own = Coroutines.currentScope();
            var lifecycle = new Object() {
                private boolean appeared;

                void update() {
                    tell(own.isActive() && isShowing.getAsBoolean());
                }

                void tell(boolean showing) {
                    if (appeared != showing) {
                        appeared = showing;
                        try {
                            (showing ? onAppear : onDisappear).run();
                        } catch (RuntimeException failure) {
                            own.reportFailure(failure);
                        }
                    }
                }
            };
            ui.keepUntilCancelled(() -> {
                // Queued, so that a move within the window is no disappearance.
                Cancellable listening = moves.listen(_ -> own.launch(dispatcher, lifecycle::update));
                lifecycle.update();
                return () -> {
                    listening.cancel();
                    lifecycle.tell(false);
                };
            });
        });
    }
}
