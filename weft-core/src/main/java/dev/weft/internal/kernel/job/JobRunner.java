package dev.weft.internal.kernel.job;

import dev.weft.internal.engine.ThreadSlot;
import org.jspecify.annotations.Nullable;

/** What runs the bodies of jobs, as far as the tree needs to know it. A thread keeps its own in its {@link ThreadSlot}. */
public interface JobRunner {
    /** The job whose body the caller is in; {@code null} outside a coroutine. */
    static @Nullable JobNode currentJob() {
        return ThreadSlot.get() instanceof JobRunner runner ? runner.job() : null;
    }

    /** Whether the caller's job is this one or a descendant of it. */
    @SuppressWarnings("ReferenceEquality")
    static boolean isCallerUnder(JobNode job) {
        JobNode caller = currentJob();
        while (caller != null && caller != job) {
            caller = caller.parent();
        }
        return caller != null;
    }

    /** The innermost job whose body it runs. */
    @Nullable
    JobNode job();

    /** The environment of that job, or of the one whose completion handlers are running. */
    Environment environment();

    /** Reaches the cancelled job's body if that is the innermost one. An outer body is told when the inner one leaves. */
    void deliverCancellation(JobNode job);

    /** Called by the job once its body is marked as done, before any user code can run. */
    void endBody(JobNode job, boolean cancelled);
}
