package dev.weft.internal.kernel.job;

/** What a job does after its body and all its children have ended, youngest first. */
public abstract class LastWork extends Listener {
    /** Starts a child of the job, which the job then waits for. It is called outside any lock, and must not wait. */
    protected abstract void begin();

    @Override
    protected final void onCompleted(JobNode job) {}
}
