package dev.weft.internal.kernel.runner;

import dev.weft.internal.kernel.job.JobNode;
import dev.weft.internal.kernel.job.Propagation;

/** An ordinary child that holds its parent open for a scope which nobody waits for. Cancelling does not end it. */
public final class AbandonedScope extends RunnableJob {
    private AbandonedScope(JobNode parent) {
        super(parent, parent.context(), STARTED);
    }

    /** Cancels a scope that its caller cannot wait for. The job around it waits instead, and gets its failure. */
    public static void handOver(JobNode scope, JobNode outer) {
        JobNode placeholder = new AbandonedScope(outer);
        placeholder.attach();
        scope.cancel("its caller could not wait for it");
        scope.invokeOnCompletion(_ -> {
            Throwable failure = scope.failure();
            if (failure != null) {
                Propagation.fail(outer, failure);
            }
            placeholder.finish(null);
        });
    }

    @Override
    public boolean isPassive() {
        return true;
    }

    @Override
    protected String kind() {
        return "scope";
    }
}
