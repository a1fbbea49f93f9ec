package dev.weft.internal.kernel;

import dev.weft.CancelledError;
import dev.weft.Task;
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
    void onThrown(Strand strand, Throwable fromBody) {
        thrown = fromBody;
        earlyStop = Unwinding.absorb(this, strand, fromBody);
    }

    @Override
    String kind() {
        return "scope";
    }
}
