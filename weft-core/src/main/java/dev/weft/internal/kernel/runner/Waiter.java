package dev.weft.internal.kernel.runner;

import dev.weft.CancelledError;
import dev.weft.Job;
import dev.weft.internal.kernel.job.Environment;
import dev.weft.internal.kernel.job.JobNode;
import dev.weft.internal.util.Handles;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One wait: the suspension primitive behind every other.
 *
 * <p>The waiting side makes a waiter, puts it where a peer will find it, and calls {@link #await}. The peer calls
 * {@link #claim}, under a lock if it has one, and if that succeeds calls {@link #wake} outside any lock. The wait takes
 * effect or is cancelled, never both, because both go through the same transition.
 */
@SuppressWarnings("ReferenceEquality")
public abstract class Waiter {
    private static final VarHandle STATE = Handles.field(MethodHandles.lookup(), "state", Object.class);
    private static final Object PARKED = new Object();
    private static final Object CANCELLED = new Object();

    private final CoroutineRunner runner;

    /**
     * <pre>
     * null -> PARKED               the runner is giving back its turn
     * null | PARKED -> a result    a peer claimed it
     * null | PARKED -> CANCELLED   the job was cancelled first
     * </pre>
     *
     * Whoever takes it out of PARKED wakes the runner. One that is claimed earlier never suspends.
     */
    private volatile @Nullable Object state;

    /** Written and read only by the one who claimed it. */
    private boolean needsWaking;

    /** Only the runner touches this. */
    private boolean suspended;

    /** Makes a waiter for the caller, whose runner {@link CoroutineRunner#checkActive} has just returned. */
    protected Waiter(@Nullable CoroutineRunner runner) {
        this.runner = runner != null ? runner : ThreadRunner.guest();
    }

    /** What it waits for, in a few words. */
    protected abstract String describe();

    /**
     * The jobs that could end this wait, for finding deadlocks: it counts as stuck only if
     * all of them and the {@link #awaitedLock} are. Empty if anything else could end it. Like {@link #describe}, it is called from any thread, with
     * no lock held, and perhaps just after the wait has ended.
     */
    protected List<? extends Job> awaitedJobs() {
        return List.of();
    }

    /** The lock whose release would end this wait. */
    protected @Nullable HeldLock awaitedLock() {
        return null;
    }

    /** Called on the canceller's thread, which may be the timer's, before the runner is woken. */
    protected void onCancelled() {}

    /** Called by whoever has claimed it for a cancellation, unless that is its own runner. */
    void wakeCancelled() {
        onCancelled();
        wake();
    }

    /** Called on the runner if the wait ends without a result. It takes the waiter back from where it was put. */
    protected void withdraw() {}

    /** Settles the wait with a result. Returns false if it has been settled or cancelled already. */
    public final boolean claim(Object result) {
        for (Object seen = state; seen == null || seen == PARKED; seen = state) {
            if (STATE.compareAndSet(this, seen, result)) {
                needsWaking = seen == PARKED;
                return true;
            }
        }
        return false;
    }

    /** Lets the runner go on. Only the one whose claim succeeded calls this. */
    public final void wake() {
        if (needsWaking) {
            runner.dispatcher().dispatch(runner);
        }
    }

    /** Claims and wakes, for a peer that holds no lock. */
    public final boolean complete(Object result) {
        boolean claimed = claim(result);
        if (claimed) {
            wake();
        }
        return claimed;
    }

    public final boolean isWaiting() {
        Object seen = state;
        return seen == null || seen == PARKED;
    }

    final boolean isCancelled() {
        return state == CANCELLED;
    }

    final boolean claimForCancellation() {
        return claim(CANCELLED);
    }

    /**
     * Waits for the result, and returns it even if the job has been cancelled since. That is right for a wait that
     * transfers ownership; any other calls {@link #ensureActive} next.
     */
    public final Object await() {
        if (state == null) {
            IllegalStateException obstacle = runner.obstacle();
            if (obstacle == null) {
                suspend(true);
            } else if (claimForCancellation()) {
                withdraw();
                throw obstacle;
            }
        }
        return outcome();
    }

    private Object outcome() {
        Object result = state;
        if (result == CANCELLED || result == null) {
            withdraw();
            if (runner.job() == null) {
                throw CoroutineRunner.interruption();
            }
            throw cancellation();
        }
        runner.remind(); // a canceller that finds the wait settled leaves the interrupt to the runner
        return result;
    }

    /** The error that ends this wait in a cancelled coroutine. */
    CancelledError cancellation() {
        return runner.cancellationAfterWait();
    }

    /** Whether the runner gave back its turn for a wait that has returned its result. */
    protected final boolean hasSuspended() {
        return suspended;
    }

    /**
     * Waits whatever happens, for a scope function's children. Cancellation does not look for such a waiter. The caller
     * has found no {@linkplain CoroutineRunner#obstacle obstacle}.
     */
    final void awaitUncancellably() {
        suspend(false);
    }

    private void suspend(boolean cancellable) {
        runner.setWaiter(this);
        if (STATE.compareAndSet(this, (Object) null, PARKED)) {
            JobNode job = runner.job();
            if (Environment.observesWaits() && cancellable && job != null) {
                job.context().environment().onSuspend(job);
            }
            // A canceller that came before the waiter was set has missed it.
            if (!(cancellable && job != null && job.isCancelled() && claimForCancellation())) {
                suspended = true;
                runner.suspend();
            }
        }
        runner.clearWaiter();
    }

    /** Throws if the job was cancelled during the wait, so that a stale result goes no further. */
    public final void ensureActive() {
        if (runner.job() != null && !runner.isActive()) {
            throw cancellation();
        }
    }

    /** The job that waits; {@code null} for a plain thread. Meaningful only while it waits. */
    public final @Nullable JobNode job() {
        return runner.job();
    }
}
