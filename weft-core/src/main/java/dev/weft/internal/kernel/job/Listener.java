package dev.weft.internal.kernel.job;

import org.jspecify.annotations.Nullable;

/** Waits for one job to complete. Its links form a ring, which the job's lock guards. */
public abstract class Listener {
    @Nullable
    Listener previous;

    @Nullable
    Listener next;

    /** Called once, outside any lock. What it throws is reported. */
    protected abstract void onCompleted(JobNode job);
}
