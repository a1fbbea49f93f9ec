package dev.weft.internal.kernel;

import dev.weft.internal.util.Handles;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;

/** The word that holds a job's traits and progress. {@link JobNode} makes the transitions. */
public abstract class JobFlags extends JobLinks {
    // Traits, fixed at birth.
    /** A child's failure stays with the child. */
    static final int SUPERVISOR = 1;
    /** A scope function: it is its parent's {@link JobNode#inner}, and its failure is thrown at the caller. */
    static final int SCOPED = 1 << 1;
    /** The parent's cancellation stops here. */
    static final int SHIELDED = 1 << 2;
    /** It has no body, so cancelling it is all it takes to end it. */
    static final int BODILESS = 1 << 3;
    /** Its body runs even if it is cancelled first. */
    static final int ATOMIC = 1 << 4;
    /** What its body launches belongs to its parent. */
    static final int TRANSPARENT = 1 << 5;

    /** Cancellation sends no interrupt to its body, nor to that of any job under it. */
    static final int UNINTERRUPTED = 1 << 14;

    /** A hook takes the interrupt's place, for its body and the scope functions that the body calls. */
    static final int HOOKED = 1 << 15;

    /** A scope that its parent waits for only while something runs in it. */
    static final int ENDS_WITH_PARENT = 1 << 18;

    /** It returns its body's result even if it was cancelled, unless something in it was cut short. */
    static final int KEEPS_RESULT = 1 << 21;

    /** It is a timeout, or a scope function that the body of one has called. Its interrupts are watched. */
    static final int TIMED = 1 << 22;

    // Progress.
    static final int STARTED = 1 << 6;
    static final int CANCELLED = 1 << 7;
    /** Cancellation has ended a wait, a child or a blocking call here, so work may be undone even if the body returned. */
    static final int CUT_SHORT = 1 << 8;
    /** Its failure is still on its way up, and must arrive before the job completes. */
    static final int FAILING = 1 << 9;

    static final int BODY_DONE = 1 << 10;
    /** The outcome is final and no child can be added. */
    static final int SEALED = 1 << 11;

    static final int COMPLETED = 1 << 12;
    /** Its last children are being ended. The last of them must not complete it, or deep trees would recurse. */
    static final int PRUNING = 1 << 13;

    /** A {@link CancellationListener} has been added at some time. */
    static final int WATCHED = 1 << 16;

    /** It is shutting down, and what is launched in it from outside is cancelled. */
    static final int CLOSING = 1 << 17;

    /** Somebody has been given its failure, as by {@code await}. */
    static final int FAILURE_SEEN = 1 << 19;

    /** It is about to be cancelled together with its siblings, though its parent is not. */
    static final int DOOMED = 1 << 20;

    private static final VarHandle STATE = Handles.field(MethodHandles.lookup(), "state", int.class);

    /**
     * [STARTED] -> BODY_DONE -> SEALED -> COMPLETED, with CANCELLED possible at any point before SEALED.
     *
     * <p>A lazy job that is cancelled goes to BODY_DONE without STARTED. SEALED needs BODY_DONE, no children, and no
     * FAILING or PRUNING; whoever sets it completes the job. Written under the lock, read without it.
     */
    private volatile int state;

    JobFlags(int traits) {
        STATE.set(this, traits);
    }

    /** The traits that a job with these traits takes over from this one, its parent. */
    final int traitsFor(int traits) {
        return state & ((traits & SCOPED) != 0 ? UNINTERRUPTED | HOOKED | TIMED : UNINTERRUPTED);
    }

    final int flags() {
        return state;
    }

    final boolean is(int flags) {
        return (state & flags) != 0;
    }

    final void set(int flags) {
        STATE.setRelease(this, state | flags);
    }

    final void clear(int flags) {
        STATE.setRelease(this, state & ~flags);
    }

    public final boolean isActive() {
        return (state & (STARTED | CANCELLED | COMPLETED)) == STARTED;
    }

    public final boolean isCompleted() {
        return is(COMPLETED);
    }

    public final boolean isCancelled() {
        return is(CANCELLED);
    }

    final void markCutShort() {
        if (!is(CUT_SHORT)) {
            lock();
            set(CUT_SHORT);
            unlock();
        }
    }

    /** Notes that somebody has been given the job's failure, if it has one. */
    public final void markFailureSeen() {
        lock();
        set(FAILURE_SEEN);
        unlock();
    }

    public final boolean isFailureSeen() {
        return is(FAILURE_SEEN);
    }

    /** A plain read of the cancellation. It sees at once what this thread did, and the rest after any volatile read. */
    public final boolean looksCancelled() {
        return ((int) STATE.get(this) & CANCELLED) != 0;
    }
}
