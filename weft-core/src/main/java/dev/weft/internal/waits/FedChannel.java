package dev.weft.internal.waits;

import dev.weft.internal.kernel.job.JobNode;
import org.jspecify.annotations.Nullable;

/** What every channel offers to the coroutine that feeds it, beyond its public methods. */
public interface FedChannel {
    /** Closes the channel when the producer ends, and cancels the producer when the channel is cancelled. */
    void endWith(JobNode producer);

    /** Counts an element that was received from it as undelivered after all. */
    void giveUp(@Nullable Object element);

    /** A count that grows whenever a send succeeds without waiting. */
    long acceptedCount();

    /** Runs the action once a receiver has met the channel's end, at once if one has. */
    void invokeOnDrained(Runnable action);
}
