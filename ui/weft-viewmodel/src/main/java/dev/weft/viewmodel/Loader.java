package dev.weft.viewmodel;

import static dev.weft.Coroutines.coroutineScope;
import static dev.weft.Coroutines.isActive;
import static dev.weft.internal.util.Arguments.notNull;

import dev.weft.Cancellable;
import dev.weft.CancelledError;
import dev.weft.CoroutineContext;
import dev.weft.CoroutineScope;
import dev.weft.Job;
import dev.weft.Start;
import dev.weft.annotation.CheckReturnValue;
import dev.weft.flow.MutableStateFlow;
import dev.weft.flow.StateFlow;
import dev.weft.internal.kernel.job.Failures;
import dev.weft.sync.Mutex;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Runs a task, again on request, and shows how that goes as a {@link Loadable}. Any thread may call it, and no method
 * waits.
 *
 * <p>An exception from the task, or from a coroutine that it launched, becomes the state {@link Loadable.Failed} and
 * leaves the scope running. An {@link Error} does too, and also goes to the scope's exception handler, as does a failure
 * in the cleanup of a cancelled load.
 *
 * @param <T> the data
 */
@SuppressWarnings("ReferenceEquality")
public final class Loader<T> implements Cancellable {
    /** The state, and while it is loading, the one load that may end it. */
    private record Status<T>(Loadable<T> state, Loader<T>.@Nullable Load load) {}

    private final CoroutineScope scope;
    private final CoroutineContext context;
    private final Callable<? extends T> task;
    private final MutableStateFlow<Status<T>> status = MutableStateFlow.of(new Status<T>(Loadable.loading(), null));
    private final StateFlow<Loadable<T>> state = status.mapState(Status::state);
    private final StateNode node = new StateNode();

    /** Keeps a load from starting before the cancelled ones have cleaned up. */
    private final Mutex running = new Mutex();

    private Loader(CoroutineScope scope, CoroutineContext context, Callable<? extends T> task) {
        this.scope = notNull(scope, "scope");
        this.context = notNull(context, "context");
        this.task = notNull(task, "task");
        node.standFor(status);
    }

    /** Starts the first load, as a coroutine of the scope. The task must not return {@code null}. */
    public static <T> Loader<T> start(CoroutineScope scope, Callable<? extends T> task) {
        return start(scope, CoroutineContext.empty(), task);
    }

    /** As {@link #start(CoroutineScope, Callable)}, with elements added to the scope's context, such as a dispatcher. */
    public static <T> Loader<T> start(CoroutineScope scope, CoroutineContext context, Callable<? extends T> task) {
        var loader = new Loader<T>(scope, context, task);
        loader.reload();
        return loader;
    }

    /** The state of the latest load. A property that is bound to it changes together with it. */
    @CheckReturnValue
    public StateFlow<Loadable<T>> state() {
        return state;
    }

    /**
     * Loads again, to refresh the value or to retry after a failure. The state is {@link Loadable.Loading} at once. A
     * load that is running is cancelled, and the new one begins when that has cleaned up.
     */
    public void reload() {
        var load = new Load();
        Status<T> before = status.getAndUpdate(
                now -> new Status<T>(new Loadable.Loading<T>(now.state().lastValue()), load));
        if (before.load() != null) {
            before.load().job.cancel();
        }
        load.job.invokeOnCompletion(_ -> load.endAsCancelled());
        node.updateFollowers();
        load.job.start();
    }

    /**
     * Cancels the load that is running, if one is. The state is at once a {@link Loadable.Failed} that
     * {@linkplain Loadable.Failed#isCancelled is cancelled}, as it also becomes if the scope ends during a load.
     * {@link #reload} still works.
     */
    @Override
    public void cancel() {
        Load load = status.value().load();
        if (load != null && load.endAsCancelled()) {
            load.job.cancel();
        }
    }

    /** One run of the task. */
    private final class Load {
        final Job job;

        Load() {
            // Supervised, so that what a run throws reaches the handler without ending the scope.
            CoroutineScope own = scope.supervisedChild(context);
            job = own.launch(Start.LAZY, this::run);
            job.invokeOnCompletion(_ -> own.cancel());
        }

        private void run() throws Exception {
            Loadable<T> loaded;
            try {
                loaded = new Loadable.Loaded<T>(running.withLock(() -> coroutineScope(task::call)));
            } catch (CancelledError cancellation) {
                throw cancellation;
            } catch (Throwable thrown) {
                boolean shown = isActive() && end(last -> new Loadable.Failed<T>(Failures.original(thrown), last));
                if (!shown || thrown instanceof Error) {
                    throw thrown;
                }
                return;
            }
            end(_ -> loaded);
        }

        boolean endAsCancelled() {
            return end(last -> new Loadable.Failed<T>(new CancellationException("The load was cancelled"), last));
        }

        /** Returns false if this load has been ended or replaced already. */
        private boolean end(Function<@Nullable T, Loadable<T>> outcome) {
            Status<T> now = status.value();
            if (now.load() != this
                    || !status.compareAndSet(
                            now, new Status<T>(outcome.apply(now.state().lastValue()), null))) {
                return false;
            }
            node.updateFollowers();
            return true;
        }
    }
}
