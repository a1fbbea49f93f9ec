package dev.weft.internal.ui;

import dev.weft.CoroutineScope;
import dev.weft.Job;
import dev.weft.Start;
import dev.weft.ThrowingConsumer;
import dev.weft.flow.WhileBusy;
import dev.weft.internal.bound.UiDispatcher;
import java.util.ArrayDeque;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/**
 * Runs a coroutine for each event, one at a time. It lives on the UI thread and never waits itself.
 *
 * @param <T> the events
 */
final class EventRunner<T> {
    private final CoroutineScope runs;
    private final UiDispatcher dispatcher;
    private final WhileBusy policy;
    private final ThrowingConsumer<? super T, ?> body;
    private final Queue<T> waiting = new ArrayDeque<>();
    private @Nullable Job running;

    EventRunner(CoroutineScope runs, UiDispatcher dispatcher, WhileBusy policy, ThrowingConsumer<? super T, ?> body) {
        this.runs = runs;
        this.dispatcher = dispatcher;
        this.policy = policy;
        this.body = body;
    }

    void accept(T event) {
        Job busy = running != null && !running.isCompleted() ? running : null;
        if (busy != null && policy == WhileBusy.DROP) {
            return;
        }
        if (policy != WhileBusy.QUEUE) {
            waiting.clear();
        }
        waiting.add(event);
        if (busy == null) {
            startNext();
        } else if (policy == WhileBusy.RESTART) {
            busy.cancel();
        }
    }

    private void startNext() {
        if (waiting.isEmpty() || !runs.isActive() || (running != null && !running.isCompleted())) {
            return;
        }
        T event = waiting.remove();
        // Lazy, so that it counts as running before it can open a dialog, under which more events arrive.
        Job run = runs.launch(dispatcher.immediate(), Start.LAZY, () -> body.accept(event));
        running = run;
        run.invokeOnCompletion(_ -> runs.launch(dispatcher.immediate(), this::startNext));
        run.start();
    }
}
