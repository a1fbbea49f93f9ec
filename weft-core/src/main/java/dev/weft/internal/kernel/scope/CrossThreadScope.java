package dev.weft.internal.kernel.scope;

import dev.weft.CancelledError;
import dev.weft.Task;
import dev.weft.internal.kernel.job.Context;
import dev.weft.internal.kernel.job.JobNode;
import dev.weft.internal.kernel.runner.CoroutineRunner;
import org.jspecify.annotations.Nullable;

/** The job of a {@code withContext} into or out of a thread-bound dispatcher, whose body needs a stack of its own. */
final class CrossThreadScope extends Coroutine {
    private final Task<?, ?> body;

    // For the caller, once the job is complete.
    boolean returned;

    @Nullable
    Object result;

    @Nullable
    Throwable thrown;

    @Nullable
    CancelledError earlyStop;

    CrossThreadScope(JobNode parent, Context context, Task<?, ?> body) {
        super(parent, context, SCOPED | STARTED);
        this.body = body;
    }

    @Override
    @Nullable
    Object callBody() throws Exception {
        result = body.call();
        returned = true;
        return result;
    }

    @Override
    void onThrown(CoroutineRunner runner, Throwable fromBody) {
        thrown = fromBody;
        earlyStop = Unwinding.absorb(this, runner, fromBody);
    }

    @Override
    protected String kind() {
        return "scope";
    }
}
