package dev.weft.internal.ui;

import static dev.weft.internal.util.Arguments.notNull;

import dev.weft.Action;
import dev.weft.Cancellable;
import dev.weft.CompletableJob;
import dev.weft.CoroutineScope;
import dev.weft.Coroutines;
import dev.weft.Dispatchers;
import dev.weft.Job;
import dev.weft.Start;
import dev.weft.ThrowingConsumer;
import dev.weft.internal.bound.UiDispatcher;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;

/**
 * Runs the coroutine behind a binding. With the flag, that coroutine waits on the UI thread. Without it, it waits on a
 * worker, and sends the UI thread steps that never wait.
 */
final class UiLauncher {
    private final UiDispatcher dispatcher;

    UiLauncher(UiDispatcher dispatcher) {
        this.dispatcher = dispatcher;
    }

    /**
     * Launches a body, and gives it an executor that runs a step on the UI thread and returns after it. Called on the UI
     * thread, the body has reached its first wait when this returns.
     */
    Job launch(CoroutineScope scope, ThrowingConsumer<Executor, ?> body) {
        notNull(scope, "scope");
        if (dispatcher.canWait()) {
            return scope.launch(dispatcher.immediate(), () -> body.accept(Runnable::run));
        }
        var launcherStandsStill = new AtomicBoolean(dispatcher.isUiThread());
        Executor onUi = step -> {
            if (launcherStandsStill.get()) {
                runAheadOfQueue(step);
            } else {
                Coroutines.withContext(dispatcher, () -> step.run());
            }
        };
        Job job = scope.launch(
                Dispatchers.DEFAULT, launcherStandsStill.get() ? Start.UNDISPATCHED : Start.DEFAULT, () -> {
                    Coroutines.ensureActive();
                    body.accept(onUi);
                });
        launcherStandsStill.set(false);
        return job;
    }

    /** This does not count as a wait, and the UI thread serves it even while it stands still for the caller. */
    private void runAheadOfQueue(Runnable step) {
        Coroutines.launch(dispatcher, Start.UNDISPATCHED, () -> {
            Coroutines.ensureActive();
            step.run();
        });
        Coroutines.ensureActive();
    }

    /** Runs the body between a set-up and its undoing, which both happen on the UI thread. */
    void between(Supplier<Cancellable> setUp, Action<?> body) throws Exception {
        new Installation().around(setUp, body);
    }

    /**
     * Keeps a set-up until the calling coroutine is cancelled. A canceller on the UI thread undoes it then and there, as
     * the toolkit may exit with the window that is closing.
     */
    void keepUntilCancelled(Supplier<Cancellable> setUp) throws Exception {
        var installation = new Installation();
        installation.around(setUp, () -> {
            if (!dispatcher.canWait()) {
                CompletableJob.create(Coroutines.currentScope().job()).invokeOnCompletion(_ -> {
                    if (dispatcher.isUiThread()) {
                        installation.undo();
                    }
                });
            }
            Coroutines.awaitCancellation();
        });
    }

    private void runEvenIfCancelled(Runnable step) {
        Coroutines.nonCancellable(() -> {
            if (dispatcher.canWait()) {
                Coroutines.withContext(dispatcher.immediate(), () -> step.run());
            } else if (dispatcher.isUiThread()) {
                step.run();
            } else {
                runAheadOfQueue(step);
            }
        });
    }

    private final class Installation {
        private static final Cancellable NOTHING = () -> {};

        private final AtomicReference<Cancellable> undoing = new AtomicReference<>(NOTHING);

        void around(Supplier<Cancellable> setUp, Action<?> body) throws Exception {
            try {
                runEvenIfCancelled(() -> undoing.set(setUp.get()));
                body.run();
            } catch (Throwable first) {
                try {
                    undoOnUiThread();
                } catch (Throwable later) {
                    keepUnder(first, later);
                }
                throw first;
            }
            undoOnUiThread();
        }

        @SuppressWarnings("ReferenceEquality")
        private void undoOnUiThread() {
            try {
                if (undoing.get() != NOTHING) {
                    runEvenIfCancelled(this::undo);
                }
            } catch (RejectedExecutionException toolkitExited) {
                // Its widgets have gone, and their listeners with them.
            }
        }

        private static void keepUnder(Throwable first, Throwable later) {
            if (!later.equals(first)) {
                first.addSuppressed(later);
                if (first.getSuppressed().length
                        == 0) { // it keeps none; and a plain thread has a scope only in a scope function
                    Coroutines.nonCancellable(() -> Coroutines.currentScope().reportFailure(later));
                }
            }
        }

        void undo() {
            undoing.getAndSet(NOTHING).cancel();
        }
    }
}
