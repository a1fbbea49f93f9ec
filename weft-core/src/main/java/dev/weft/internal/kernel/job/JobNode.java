package dev.weft.internal.kernel.job;

import dev.weft.Cancellable;
import dev.weft.CancelledError;
import dev.weft.CoroutineName;
import dev.weft.Job;
import dev.weft.internal.time.CoarseClock;
import dev.weft.internal.util.Arguments;
import dev.weft.internal.util.Handles;
import dev.weft.internal.util.StackHeadroom;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A job's state machine. Each transition takes this job's lock and no other; {@link Propagation} carries cancellation
 * and failure from job to job. Every walk over the tree is a loop, so no depth overflows the stack.
 */
public abstract non-sealed class JobNode extends JobFlags implements Job {
    private static final VarHandle RUNNER = Handles.field(MethodHandles.lookup(), "runner", JobRunner.class);
    private static final VarHandle ID = Handles.field(MethodHandles.lookup(), "id", long.class);
    private static final AtomicLong IDS = new AtomicLong();

    private final Context context;
    private @Nullable JobNode parent;
    private volatile long id;
    private final int birth = CoarseClock.now();
    private @Nullable Failure failure;

    /** The innermost timeout with a deadline that can cancel it. It is set before the body begins. */
    private @Nullable JobNode timeout;

    /** The result; once the job is cancelled, the reason for that. */
    private @Nullable Object outcome;

    /**
     * The scope function that the body is in. The body writes this and then reads CANCELLED, a canceller does the
     * reverse, so one of them sees the other.
     */
    private volatile @Nullable JobNode inner;

    /** Where the body runs, while it does. It pairs with CANCELLED as {@link #inner} does. */
    private volatile @Nullable JobRunner runner;

    protected JobNode(@Nullable JobNode parent, Context context, int traits) {
        super(parent == null ? traits : traits | parent.traitsFor(traits));
        this.parent = parent;
        this.context = context;
        this.timeout = parent == null || (traits & SHIELDED) != 0 ? null : parent.timeout;
        if (Debug.ENABLED) {
            id = IDS.incrementAndGet();
        }
    }

    /** What to call it if it has no name. */
    protected abstract String kind();

    /**
     * Whether its failure is reported when no parent takes it over. One that ends a {@code CoroutineScope} always is:
     * somebody may ask this job for it, but it has stopped others' work too.
     */
    protected boolean reportsFailure() {
        JobNode above = failure == null ? null : this;
        while (above != null && !above.is(ENDS_WITH_PARENT)) {
            above = above.failureTarget() instanceof JobNode next && !next.keepsFailure() ? next : null;
        }
        return above != null;
    }

    /** Whether a child's failure is in good hands here, and need not go further up to be seen. */
    protected boolean keepsFailure() {
        return true;
    }

    /** Called once, when a lazy job starts. */
    protected void onStart() {}

    /** Whether a cancellation that comes before the body has begun ends the job, though it is queued for a turn. */
    protected boolean leavesQueueWhenCancelled() {
        return false;
    }

    /** Lets go of the body, and of all that it captured. */
    protected void dropBody() {}

    /** Whether it is a scope function's, whose body runs on top of its caller. Other bodies have stacks of their own. */
    public boolean sharesCallersStack() {
        return false;
    }

    /** Whether there is no body that runs or queues: it is lazy, or somebody else ends it. */
    public boolean isPassive() {
        return endsOnCancel();
    }

    /** Joins the parent's children. If the parent is cancelled or has ended, this job is cancelled. */
    public final void attach() {
        JobNode above = parent;
        if (above == null) {
            return;
        }
        above.lock();
        int seen = above.flags();
        if ((seen & SEALED) == 0) {
            above.linkChild(this);
            if (is(STARTED) && !is(ENDS_WITH_PARENT | DAEMON)) {
                above.countAsStarted(this);
            }
            if ((seen & CANCELLED) != 0 && above.wouldCutShort(this)) {
                above.set(CUT_SHORT);
            }
        } else {
            parent = null;
        }
        above.unlock();
        if ((seen & (SEALED | CANCELLED)) != 0) {
            cancel((seen & CANCELLED) != 0 ? above.reason() : "its scope had ended");
        } else if ((seen & CLOSING) != 0) {
            Closing.admitOrCancel(this, above);
        }
    }

    @Override
    public final boolean start() {
        if (is(STARTED | BODY_DONE)) {
            return false;
        }
        StackHeadroom.require();
        JobNode above = parent;
        holdParentOpen();
        lock();
        boolean starts = !is(STARTED | BODY_DONE);
        if (starts) {
            set(STARTED);
        }
        unlock();
        if (starts) {
            onStart();
            if (above != null && above.is(CLOSING)) {
                Closing.noteLateStart(above);
            }
        }
        return starts;
    }

    @Override
    public final void cancel() {
        StackHeadroom.require();
        cancel("it was cancelled");
    }

    @Override
    public final void cancelBecause(String reason) {
        StackHeadroom.require();
        cancel("it was cancelled: " + Arguments.notNull(reason, "reason"));
    }

    @Override
    public final void cancelChildren() {
        StackHeadroom.require();
        Propagation.cancelChildren(this);
    }

    public final void cancel(String reason) {
        Propagation.cancel(this, reason, 0);
    }

    /** Cancels this job alone, unless it has any of the flags, and lists the children that must follow if it did. */
    final boolean markCancelled(String reason, int unless, List<JobNode> children) {
        lock();
        try {
            if (is(CANCELLED | SEALED | unless)) {
                return false;
            }
            outcome = reason;
            copyChildrenTo(children);
            set(CANCELLED
                    | (hasChildren() && hasChild(this::wouldCutShort) ? CUT_SHORT : 0)
                    | (endsOnCancel() ? BODY_DONE : 0));
            return true;
        } finally {
            unlock();
        }
    }

    /** A job that is completed by hand does no work of its own, so it counts only once it is being waited for. */
    private boolean wouldCutShort(JobNode child) {
        return !child.is(SEALED | CANCELLED | DAEMON | CLOSER)
                && (is(BODY_DONE) || !child.is(BODILESS) || child.is(ENDS_WITH_PARENT));
    }

    /** Whether no body is going to end this job, so that its canceller has to. */
    final boolean endsOnCancel() {
        return is(BODILESS) || !is(STARTED);
    }

    /** Marks the body of a cancelled job, which has not begun, as done. Returns false if it was done already. */
    final boolean skipBody() {
        lock();
        boolean skipped = !is(BODY_DONE);
        set(BODY_DONE);
        unlock();
        return skipped;
    }

    /**
     * Gives this job the failure, unless it has any of the given flags. Returns whether it was the job's first, in
     * which case {@link #failureDelivered} must follow.
     */
    final boolean markFailing(Failure arriving, int unless) {
        lock();
        Failure earlier = failure;
        boolean refused = is(unless);
        if (earlier == null && !refused) {
            failure = arriving;
            set(FAILING | (is(BODILESS) ? BODY_DONE : 0));
        }
        unlock();
        if (earlier != null && !refused && !earlier.attach(arriving.first())) {
            Failures.report(this, arriving.first());
        }
        return earlier == null && !refused;
    }

    final void failureDelivered() {
        lock();
        clear(FAILING);
        unlock();
        completeIfDone();
    }

    /** The job whose cancellation cancels this one too. */
    public @Nullable JobNode cancellingParent() {
        return is(SHIELDED) ? null : parent;
    }

    /** The job that this one's failure fails too. */
    final @Nullable JobNode failureTarget() {
        return parent == null || is(SCOPED) || parent.is(SUPERVISOR) ? null : parent;
    }

    /** Ends the job's own work; it completes once its children have. Returns false if that had ended already. */
    public final boolean finish(@Nullable Object value) {
        Ending ending = endBody(value);
        if (ending == Ending.COMPLETED) {
            leaveParent(List.of());
        }
        return ending != Ending.TOO_LATE;
    }

    public enum Ending {
        TOO_LATE,
        /** The job is complete but still among its parent's children: {@link #leaveParent} must follow. */
        COMPLETED,
        SEEN_TO
    }

    /** The first half of {@link #finish}. */
    public final Ending endBody(@Nullable Object value) {
        lock();
        int seen = flags();
        if ((seen & BODY_DONE) != 0) {
            unlock();
            return Ending.TOO_LATE;
        }
        if ((seen & CANCELLED) == 0) {
            outcome = value;
        }
        boolean simple = (seen & (CANCELLED | HAS_LAST_WORK)) == 0 && failure == null && !hasChildren();
        set(simple ? BODY_DONE | SEALED | COMPLETED : BODY_DONE);
        unlock();
        JobRunner ranOn = runner;
        if (ranOn != null) {
            ranOn.endBody(this, (seen & CANCELLED) != 0);
        }
        if (simple) {
            tellListeners();
            return Ending.COMPLETED;
        }
        completeIfDone();
        return Ending.SEEN_TO;
    }

    /** Takes this completed job, and some completed siblings, from their parent, which may then complete. */
    public final void leaveParent(List<JobNode> siblings) {
        JobNode above = unlink(siblings);
        if (above != null) {
            above.completeIfDone();
        }
    }

    /** Completes this job if nothing is left in it, and then each ancestor that waited only for that. */
    final void completeIfDone() {
        JobNode job = this;
        while (job != null && job.seal()) {
            if (job.reportsFailure()) {
                job.reportUnlessTakenOver();
            }
            job.lock();
            job.set(COMPLETED);
            job.unlock();
            job.tellListeners();
            job = job.unlink(List.of());
        }
    }

    /** Returns true if the caller is to complete the job. Children that it does not wait for are ended first. */
    private boolean seal() {
        while (true) {
            List<JobNode> left;
            LastWork last;
            lock();
            try {
                if ((flags() & (BODY_DONE | FAILING | PRUNING | SEALED)) != BODY_DONE || hasStartedChildren()) {
                    return false;
                }
                last = is(HAS_LAST_WORK) && !hasChildren() ? lastListener(LastWork.class) : null;
                if (last != null) {
                    unlinkListener(last);
                } else if (!hasChildren()) {
                    set(SEALED);
                    return true;
                }
                left = new ArrayList<>();
                copyChildrenTo(left);
                set(PRUNING);
            } finally {
                unlock();
            }
            if (last != null) {
                last.begin();
            } else {
                Propagation.endLeftovers(left);
            }
            lock();
            left.forEach(this::countAsStarted); // any that has not ended yet
            clear(PRUNING);
            unlock();
        }
    }

    /** Reports the failure of a sealed job, if it has one that no ancestor is going to throw, report or hold. */
    public final void reportUnlessTakenOver() {
        if (failure == null) {
            return;
        }
        JobNode above = failureTarget();
        while (above != null && !above.keepsFailure()) {
            above = above.failureTarget();
        }
        if (above == null) {
            markFailureSeen();
            if (failure.claimReport()) {
                Failures.report(this, failure.first());
            }
        }
    }

    private void tellListeners() {
        for (Listener listener = pollListener(); listener != null; listener = pollListener()) {
            try {
                listener.onCompleted(this);
            } catch (Throwable thrown) {
                Failures.report(this, thrown);
            }
        }
    }

    /** Returns the parent if it may now be able to complete. */
    private @Nullable JobNode unlink(List<JobNode> siblings) {
        JobNode above = parent;
        if (above == null || is(SCOPED)) {
            return null;
        }
        above.lock();
        for (int i = 0; i < siblings.size(); i++) {
            above.unlinkChild(siblings.get(i));
        }
        above.unlinkChild(this);
        boolean last = above.is(BODY_DONE) && !above.hasStartedChildren();
        above.unlock();
        return last ? above : null;
    }

    /** Returns false, and keeps nothing, if the job is complete already. */
    public final boolean addListener(Listener listener) {
        lock();
        boolean added = !is(COMPLETED);
        if (added) {
            linkListener(listener);
        }
        unlock();
        return added;
    }

    /** Adds it to a job whose body is running. */
    public final void addLastWork(LastWork work) {
        lock();
        linkListener(work);
        set(HAS_LAST_WORK);
        unlock();
    }

    public final @Nullable Standby standby() {
        lock();
        Standby found = is(COMPLETED) ? null : lastListener(Standby.class);
        unlock();
        return found;
    }

    /** Adds the listener to a job whose body is running, and calls it if the job has been cancelled. */
    public final void watch(CancellationListener listener) {
        lock();
        linkListener(listener);
        set(WATCHED);
        unlock();
        if (isCancelled()) {
            listener.onCancelled();
        }
    }

    final void tellCancellationListeners() {
        List<CancellationListener> listeners = new ArrayList<>();
        lock();
        try {
            if (!is(COMPLETED)) {
                copyCancellationListenersTo(listeners);
            }
        } finally {
            unlock();
        }
        listeners.forEach(CancellationListener::onCancelled);
    }

    public final void removeListener(Listener listener) {
        lock();
        if (!is(COMPLETED)) {
            unlinkListener(listener);
        }
        unlock();
    }

    @Override
    public final Cancellable invokeOnCompletion(Consumer<? super @Nullable Throwable> handler) {
        StackHeadroom.require();
        Arguments.notNull(handler, "handler");
        var listener = new Listener() {
            @Override
            protected void onCompleted(JobNode job) {
                handler.accept(job.cause());
            }
        };
        if (!addListener(listener)) {
            Failures.guarded(this, () -> listener.onCompleted(this));
        }
        return () -> removeListener(listener);
    }

    public final @Nullable JobNode inner() {
        return inner;
    }

    public final void setInner(@Nullable JobNode scope) {
        inner = scope;
    }

    public final @Nullable JobRunner runner() {
        return runner;
    }

    /** Called when a coroutine's body begins. The caller looks at its cancellation afterwards. */
    public final void publishRunner(JobRunner beginning) {
        runner = beginning;
    }

    /** Without the fence, for a job that nobody else can see yet, or whose body has ended. */
    public final void setRunner(@Nullable JobRunner current) {
        RUNNER.setRelease(this, current);
    }

    public final @Nullable JobNode timeout() {
        return timeout;
    }

    protected final void setTimeout(@Nullable JobNode innermost) {
        timeout = innermost;
    }

    /** Has the parent wait for this job, which it otherwise would only while something runs in it. */
    public final void holdParentOpen() {
        if (parent instanceof JobNode above) {
            above.lock();
            above.countAsStarted(this);
            above.unlock();
        }
    }

    public final Context context() {
        return context;
    }

    /** The failure of a completed job. */
    public final @Nullable Throwable failure() {
        return failure == null ? null : failure.first();
    }

    public final @Nullable Failure sharedFailure() {
        return failure;
    }

    /** The result of a job that completed without being cancelled. */
    public final @Nullable Object value() {
        return outcome;
    }

    /** Why a cancelled job was. */
    public final String reason() {
        return (String) Objects.requireNonNull(outcome);
    }

    public final CancelledError cancelledError() {
        return new CancelledError("The " + kind() + " stops because " + reason());
    }

    private @Nullable Throwable cause() {
        return failure != null ? failure.first() : isCancelled() ? cancelledError() : null;
    }

    @Override
    public final long id() {
        if (id == 0) {
            ID.compareAndSet(this, 0L, IDS.incrementAndGet()); // on first use: launching touches no shared counter
        }
        return id;
    }

    /** When it was made, by the {@link CoarseClock}. */
    public final int birth() {
        return birth;
    }

    @Override
    public final String name() {
        CoroutineName name = context.name();
        return name != null ? name.name() : kind();
    }

    @Override
    public final @Nullable JobNode parent() {
        return parent;
    }

    @Override
    public final List<Job> children() {
        List<Job> all = new ArrayList<>();
        copyAllChildrenTo(all);
        return all.stream().filter(child -> !child.isCompleted()).toList();
    }

    /** The children, and then the scope function that the body is in. */
    public final void copyAllChildrenTo(Collection<? super JobNode> target) {
        lock();
        try {
            copyChildrenTo(target);
        } finally {
            unlock();
        }
        if (inner instanceof JobNode scope) {
            target.add(scope);
        }
    }

    @Override
    public final State state() {
        int seen = flags();
        if ((seen & COMPLETED) != 0) {
            return failure != null ? State.FAILED : (seen & CANCELLED) != 0 ? State.CANCELLED : State.COMPLETED;
        }
        if ((seen & CANCELLED) != 0) {
            return State.CANCELLING;
        }
        return (seen & BODY_DONE) != 0 ? State.COMPLETING : (seen & STARTED) != 0 ? State.ACTIVE : State.NEW;
    }

    @Override
    public final String toString() {
        return label() + " (" + state() + ")";
    }

    /** Its name and id, for messages. */
    public final String label() {
        return name() + "#" + id();
    }
}
