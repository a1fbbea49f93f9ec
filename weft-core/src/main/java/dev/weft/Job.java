package dev.weft;

import dev.weft.annotation.Waits;
import dev.weft.internal.kernel.job.JobNode;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A piece of work in the tree of coroutines: a coroutine, a scope, or a job completed by hand.
 *
 * <p>A job completes only after all its children. Cancelling it cancels them. A child that fails cancels its parent
 * and siblings, unless the parent supervises.
 *
 * <p>Everything a job and its children did happens-before a return from {@link #join}, and before its completion
 * handlers run.
 */
public sealed interface Job extends Cancellable permits CompletableJob, Deferred, JobNode {
    /** Where a job is in its life. The last three are final. */
    enum State {
        /** Lazy, and not started yet. */
        NEW,
        /** Started: queued, running or waiting. */
        ACTIVE,
        /** Its own work is done, and it waits for its children. */
        COMPLETING,
        /** Cancelled or failing, and still cleaning up or waiting for its children. */
        CANCELLING,
        /** It succeeded. */
        COMPLETED,
        /** It was cancelled, and nothing in it failed. */
        CANCELLED,
        /** It or one of its children failed. */
        FAILED
    }

    /** A number that no other job in this process has. */
    long id();

    /** Its {@link CoroutineName}; without one, a word for its kind, such as "coroutine". */
    String name();

    /** The job that it was started in, or {@code null} for a root. */
    @Nullable
    Job parent();

    /** The children that have not completed yet, oldest first. The list is a snapshot. */
    List<Job> children();

    /** Its state at this moment. */
    State state();

    /** Whether it has started, and is neither cancelled nor complete. */
    boolean isActive();

    /** Whether it has ended, in any way, children included. */
    boolean isCompleted();

    /** Whether it was cancelled or has failed. It may still be cleaning up. */
    boolean isCancelled();

    /** Starts a lazy job, and returns whether this call did. */
    boolean start();

    /**
     * Waits until the job has ended, starting it if it is lazy. It returns normally even if the job failed.
     *
     * <p>If the caller is cancelled, the wait ends and the job goes on.
     */
    @Waits
    void join();

    /**
     * Cancels the job and its children, without waiting for them. Their waits throw {@link CancelledError}, and a
     * blocking JDK call is interrupted. A completed job stays as it is.
     */
    @Override
    void cancel();

    /**
     * As {@link #cancel}, with a reason. It shows in the {@link CancelledError} of the job and of its children, in what
     * {@link Deferred#await} throws, and in a {@link CoroutineDump}. A job that is cancelled already keeps its reason.
     */
    void cancelBecause(String reason);

    /**
     * Cancels the children that the job has now, without waiting for them. The job goes on, and can start others.
     *
     * <p>A scope function that its body is in counts as part of the body: it goes on too, and its children are
     * cancelled, unless it is {@link Coroutines#nonCancellable(Task) nonCancellable}.
     */
    void cancelChildren();

    /** Cancels the job, then waits as {@link #join} does. */
    @Waits
    default void cancelAndJoin() {
        cancel();
        join();
    }

    /**
     * Calls the handler once when the job has ended, or at once if it has already. The cause is {@code null} after
     * success, the original failure after a failure, and a {@link CancelledError} after a cancellation.
     *
     * <p>It runs on whichever thread completes the job, so keep it brief. What it throws goes to the job's
     * {@link CoroutineExceptionHandler}.
     *
     * @return a way to remove the handler
     */
    Cancellable invokeOnCompletion(Consumer<? super @Nullable Throwable> handler);
}
