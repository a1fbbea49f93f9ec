package dev.weft.internal.kernel.runner;

import dev.weft.internal.kernel.job.Context;
import dev.weft.internal.kernel.job.JobNode;
import org.jspecify.annotations.Nullable;

/** What every job is: one that can be waited for, and that keeps a {@link CoroutineRunner}'s notes on its cancellation. */
public abstract class RunnableJob extends JobNode {
    /**
     * The body has been told of its cancellation, by an error or an interrupt. It is interrupted only once. Guarded by
     * the runner's lock.
     */
    boolean told;

    /** Weft's interrupt has reached the body's code, so the flag is Weft's to clear. Only the runner touches this. */
    boolean interrupted;

    /** The {@link Watchdog} has it in hand, or has reported it. */
    volatile boolean watched;

    protected RunnableJob(@Nullable JobNode parent, Context context, int traits) {
        super(parent, context, traits);
    }

    static RunnableJob of(JobNode job) {
        return (RunnableJob) job;
    }

    @Override
    public final void join() {
        Join.await(this);
    }

    /** Called by a scope function that has ended. The cleanup of a cancelled caller will meet what its interrupt broke. */
    public final void passInterruptOn() {
        if (interrupted && parent() instanceof RunnableJob outer && outer.isCancelled()) {
            outer.interrupted = true;
        }
    }
}
