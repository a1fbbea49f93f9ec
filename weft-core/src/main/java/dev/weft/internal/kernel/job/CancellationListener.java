package dev.weft.internal.kernel.job;

/** Learns of a job's cancellation, wherever the job's body is. */
public abstract class CancellationListener extends Listener {
    /**
     * Called outside any lock, on a thread that may be the timer's. It may be called twice, and just after the listener
     * has been removed.
     */
    protected abstract void onCancelled();

    @Override
    protected final void onCompleted(JobNode job) {}
}
