package dev.weft.internal.kernel.job;

import dev.weft.internal.util.Handles;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;

/** The word that holds a job's traits and progress. {@link JobNode} makes the transitions. */
public abstract class JobFlags extends JobLinks {
    // Traits, fixed at birth.
    /** A child's failure stays with the child. */
    public static final int SUPERVISOR = 1;
    /** A scope function: it is its parent's {@link JobNode#inner}, and its failure is thrown at the caller. */
    public static final int SCOPED = 1 << 1;
    /** The parent's cancellation stops here. */
    public static final int SHIELDED = 1 << 2;
    /** It has no body, so cancelling it is all it takes to end it. */
    public static final int BODILESS = 1 << 3;
    /** Its body runs even if it is cancelled first. */
    public static final int ATOMIC = 1 << 4;
    /** What its body launches belongs to its parent. */
    public static final int TRANSPARENT = 1 << 5;

    /** Cancellation sends no interrupt to its body, nor to that of any job under it. */
    public static final int UNINTERRUPTED = 1 << 6;

    /** A hook takes the interrupt's place, for its body and the scope functions that the body calls. */
    public static final int HOOKED = 1 << 7;

    /** A scope that its parent waits for only while something runs in it. */
    public static final int ENDS_WITH_PARENT = 1 << 8;

    /** It returns its body's result even if it was cancelled, unless something in it was cut short. */
    public static final int KEEPS_RESULT = 1 << 9;

    /** It is a timeout, or a scope function that the body of one has called. Its interrupts are watched. */
    public static final int TIMED = 1 << 10;

    /** Its parent does not wait for it, but cancels it when only such children are left. */
    public static final int DAEMON = 1 << 23;

    /** It is the {@link LastWork} of its parent, which its cancellation does not cut short. */
    public static final int CLOSER = 1 << 24;

    // Progress.
    public static final int STARTED = 1 << 11;
    public static final int CANCELLED = 1 << 12;
    /** Cancellation has ended a wait, a child or a blocking call here, so work may be undone even if the body returned. */
    public static final int CUT_SHORT = 1 << 13;
    /** Its failure is still on its way up, and must arrive before the job completes. */
    static final int FAILING = 1 << 14;

    public static final int BODY_DONE = 1 << 15;
    /** The outcome is final and no child can be added. */
    public static final int SEALED = 1 << 16;

    public static final int COMPLETED = 1 << 17;
    /** Its last children are being ended. The last of them must not complete it, or deep trees would recurse. */
    static final int PRUNING = 1 << 18;

    /** A {@link CancellationListener} has been added at some time. */
    static final int WATCHED = 1 << 19;

    /** It is shutting down, and what is launched in it from outside is cancelled. */
    public static final int CLOSING = 1 << 20;

    /** Somebody has been given its failure, as by {@code await}. */
    static final int FAILURE_SEEN = 1 << 21;

    /** It is about to be cancelled together with its siblings, though its parent is not. */
    static final int DOOMED = 1 << 22;

    /** {@link LastWork} has been added at some time. */
    static final int HAS_LAST_WORK = 1 << 25;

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

    public final int flags() {
        return state;
    }

    public final boolean is(int flags) {
        return (state & flags) != 0;
    }

    protected final void set(int flags) {
        STATE.setRelease(this, state | flags);
    }

    protected final void clear(int flags) {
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

    /** Whether it is under a timeout that could still return its result. */
    public final boolean isWholeUnderTimeout() {
        return (state & (TIMED | CUT_SHORT)) == TIMED;
    }

    /** Sets the flag, for a caller that does not hold the lock. */
    final void mark(int flag) {
        if (!is(flag)) {
            lock();
            set(flag);
            unlock();
        }
    }

    public final void markCutShort() {
        mark(CUT_SHORT);
    }

    /** Notes that somebody has been given the job's failure, if it has one. */
    public final void markFailureSeen() {
        mark(FAILURE_SEEN);
    }

    public final boolean isFailureSeen() {
        return is(FAILURE_SEEN);
    }

    /** A plain read of the cancellation. It sees at once what this thread did, and the rest after any volatile read. */
    public final boolean looksCancelled() {
        return ((int) STATE.get(this) & CANCELLED) != 0;
    }
}
