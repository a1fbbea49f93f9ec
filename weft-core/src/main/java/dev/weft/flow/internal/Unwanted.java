package dev.weft.flow.internal;

import dev.weft.CoroutineContext;
import dev.weft.flow.Flow;
import dev.weft.internal.kernel.runner.CoroutineRunner;
import dev.weft.internal.kernel.scope.Scopes;

/** Marks the collection of a flow that was stopped before it began. Its cleanup runs, but no source starts. */
public final class Unwanted implements CoroutineContext.Element {
    private static final CoroutineContext.Key<Unwanted> KEY = new CoroutineContext.Key<>("Unwanted");

    private Unwanted() {}

    /** Collects the flow like that. The caller is cancelled. */
    public static void collect(Flow<?> flow) throws Exception {
        Scopes.evenIfCancelled(new Unwanted(), () -> {
            BaseFlow.run(flow, Sink.ignoring());
            return true;
        });
    }

    /** Called by a source that begins even in a cancelled coroutine, before it calls any code of the user's. */
    public static void refuse() {
        if (CoroutineRunner.current() instanceof CoroutineRunner runner
                && runner.scope().isCancelled()
                && runner.scope().context().get(KEY) != null) {
            runner.ensureActive();
        }
    }

    @Override
    public CoroutineContext.Key<?> key() {
        return KEY;
    }
}
