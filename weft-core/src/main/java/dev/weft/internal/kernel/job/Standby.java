package dev.weft.internal.kernel.job;

/** Marks a job that works only for subscribers, so that a shutdown need not wait for it while it has none. */
public abstract class Standby extends Listener {
    public abstract boolean isIdle();

    public abstract void awaitIdle();

    @Override
    protected final void onCompleted(JobNode job) {}
}
