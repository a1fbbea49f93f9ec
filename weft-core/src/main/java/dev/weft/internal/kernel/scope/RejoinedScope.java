package dev.weft.internal.kernel.scope;

import dev.weft.internal.kernel.job.CancellationListener;
import dev.weft.internal.kernel.job.JobNode;
import dev.weft.internal.kernel.runner.CoroutineRunner;

/**
 * A scope for an outer job's code that is called from inside {@code nonCancellable}, {@code uninterrupted} or
 * {@code onCancel}, as a collector is by a flow. It is cancelled and interrupted as if those were not in between, and
 * what it launches belongs to that outer job, its <em>owner</em>.
 */
final class RejoinedScope extends Scope {
    private static final int NO_INTERRUPT = UNINTERRUPTED | HOOKED;

    private final JobNode owner;
    private final CancellationListener listener = new CancellationListener() {
        @Override
        protected void onCancelled() {
            cancel(owner.reason());
        }
    };

    RejoinedScope(JobNode parent, JobNode owner) {
        super(parent, parent.context(), TRANSPARENT);
        this.owner = owner;
        setTimeout(owner.timeout());
        clear(NO_INTERRUPT);
        set(owner.flags() & NO_INTERRUPT);
    }

    /** Whether the scope functions between the two keep any part of the owner's cancellation from the inner job. */
    @SuppressWarnings("ReferenceEquality")
    static boolean isNeeded(JobNode inner, JobNode owner) {
        JobNode job = inner;
        while (job != null && job != owner) {
            job = job.cancellingParent();
        }
        return job == null || ((inner.flags() ^ owner.flags()) & NO_INTERRUPT) != 0;
    }

    @Override
    public JobNode cancellingParent() {
        return owner;
    }

    @Override
    void open(CoroutineRunner runner) {
        owner.watch(listener);
        runner.ensureActive();
    }

    @Override
    void close(CoroutineRunner runner) {
        owner.removeListener(listener);
    }
}
