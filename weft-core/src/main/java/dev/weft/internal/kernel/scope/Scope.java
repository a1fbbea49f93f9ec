package dev.weft.internal.kernel.scope;

import dev.weft.internal.kernel.job.Context;
import dev.weft.internal.kernel.job.JobNode;
import dev.weft.internal.kernel.runner.CoroutineRunner;
import dev.weft.internal.kernel.runner.RunnableJob;
import org.jspecify.annotations.Nullable;

/** The job of a scope function whose body runs on its caller's runner. */
class Scope extends RunnableJob {
    Scope(@Nullable JobNode parent, Context context, int traits) {
        super(parent, context, traits | SCOPED | STARTED);
    }

    /** Called before the body. */
    void open(CoroutineRunner runner) {}

    /** Called when the body has returned or thrown, before the job learns which. */
    void onBodyEnded() {}

    /** Called when the body and the children have ended. */
    void close(CoroutineRunner runner) {}

    @Override
    public final boolean sharesCallersStack() {
        return true;
    }

    @Override
    protected final String kind() {
        return "scope";
    }
}
