package dev.weft.internal.kernel;

/** Learns of a job's cancellation, wherever the job's body is. */
abstract class CancellationListener extends Listener {
    /**
     * Called outside any lock, on a thread that may be the timer's. It may be called twice, and just after the listener
     * has been removed.
     */
    abstract void onCancelled();

    @Override
    protected final void onCompleted(JobNode job) {}
}
