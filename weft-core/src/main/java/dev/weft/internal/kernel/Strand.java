package dev.weft.internal.kernel;

import dev.weft.CancelledError;
import dev.weft.internal.engine.Interrupt;
import dev.weft.internal.engine.Interrupt.Fate;
import dev.weft.internal.engine.Parking;
import dev.weft.internal.engine.ThreadSlot;
import dev.weft.internal.kernel.Unwinding.Interruption;
import dev.weft.internal.util.Handles;
import dev.weft.internal.util.StackHeadroom;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;

/**
 * A stack that runs the body of one coroutine and of the scope functions that it calls: a thread, or a fiber on a
 * bound one. It holds the turn, and delivers cancellation to the innermost body.
 *
 * <p>A cancellation is delivered once: by ending the present wait, or else by an {@link Interrupt}. The canceller posts
 * that under the strand's lock, and a cancelled body takes it back before it leaves or shields itself. So no interrupt
 * can land late.
 */
public abstract class Strand extends TurnHolder implements Ready {
    private static final VarHandle WAITER = Handles.field(MethodHandles.lookup(), "waiter", Waiter.class);

    // Written only by the strand itself.
    /** The innermost job whose body is running; {@code null} between coroutines and on a plain thread. */
    @Nullable
    JobNode scope;

    /** The outermost one. */
    @Nullable
    JobNode root;

    ThreadState.@Nullable Applied<?> threadState;

    /** What scope functions have thrown at the innermost body since it was cancelled, the latest first. */
    @Nullable
    InnerFailure innerFailure;

    /** The guard of the innermost foreign call, or of the last one. */
    volatile @Nullable CallGuard guard;

    /** The environment of the coroutine whose body has just ended, while its completion handlers run, unless real. */
    private @Nullable Environment afterBody;

    /** The thread that it runs on. */
    final Thread thread = Thread.currentThread();

    /** Whether cancellation interrupts the thread, which it must not if that is shared with others. */
    private final boolean interruptible;

    private volatile @Nullable Waiter waiter;

    /** The interrupt for the innermost body, until the strand takes it back. Guarded by the lock. */
    private @Nullable Interrupt interrupt;

    Strand(boolean interruptible) {
        this.interruptible = interruptible;
    }

    /** Why the strand cannot stop here, with the fix; {@code null} if it can. */
    abstract @Nullable IllegalStateException obstacle();

    /** Where it is now. Any thread may ask. */
    abstract List<StackTraceElement> stackTrace();

    /** The dispatcher whose thread it is bound to. */
    abstract @Nullable BoundThread home();

    /** Called on finding the thread interrupted by somebody other than Weft, with the flag cleared. */
    abstract void onForeignInterrupt();

    /** The strand of the calling coroutine; {@code null} outside one. */
    public static @Nullable Strand current() {
        return ThreadSlot.get() instanceof Strand strand && strand.scope != null ? strand : null;
    }

    /** As {@link #current}, but throws if the caller is cancelled or, outside a coroutine, interrupted. */
    public static @Nullable Strand checkActive() {
        StackHeadroom.require();
        Strand strand = current();
        checkActive(strand);
        return strand;
    }

    /** As {@link #checkActive()}, for a caller that has looked up its strand before. */
    public static void checkActive(@Nullable Strand strand) {
        if (strand != null) {
            strand.ensureActive();
        } else if (Thread.currentThread().isInterrupted()) {
            throw interruption();
        }
    }

    /**
     * Throws if the caller is cancelled, or about to be. Call it before throwing at the caller what another job's end
     * has caused: the two may have been cancelled together.
     */
    public static void ensureNotDoomed() {
        Strand strand = current();
        if (strand != null && Propagation.isDoomed(strand.scope())) {
            throw strand.cancellation();
        }
    }

    public static boolean isCallerActive() {
        Strand strand = current();
        return strand != null ? strand.isActive() : !Thread.currentThread().isInterrupted();
    }

    /** Whether the caller's job is this one or a descendant of it. */
    @SuppressWarnings("ReferenceEquality")
    static boolean isCallerUnder(JobNode job) {
        Strand strand = current();
        JobNode caller = strand == null ? null : strand.scope();
        while (caller != null && caller != job) {
            caller = caller.parent();
        }
        return caller != null;
    }

    public static JobNode requireScope(String function) {
        Strand strand = current();
        if (strand == null) {
            throw new IllegalStateException(function + " needs a scope, but was called outside any coroutine. "
                    + "Call it inside coroutineScope or runBlocking, or use a CoroutineScope");
        }
        return strand.scopeForChildren();
    }

    /** The job that a coroutine launched now would belong to. */
    public final JobNode scopeForChildren() {
        JobNode job = scope();
        while (job.is(JobNode.TRANSPARENT) && job.cancellingParent() instanceof JobNode outer) {
            job = outer;
        }
        return job;
    }

    public static Context currentContext() {
        Strand strand = current();
        return strand != null ? strand.scope().context() : Context.EMPTY;
    }

    public static void yieldNow() {
        Strand strand = checkActive();
        if (strand == null) {
            Parking.yieldIfWanted();
            return;
        }
        if (!strand.yieldInPlace()) {
            strand.requireNoObstacle();
            strand.dispatcher().dispatch(strand);
            strand.suspend();
        }
        strand.ensureActiveAfterWait();
    }

    /** As {@link #yieldNow}, but only if other coroutines could be waiting for the caller's turn. */
    public static void yieldSharedTurn() {
        Strand strand = current();
        if (strand != null && !strand.runsFree()) {
            yieldNow();
        }
    }

    static CancellationException interruption() {
        return new CancellationException("The waiting thread was interrupted");
    }

    public final JobNode scope() {
        return Objects.requireNonNull(scope);
    }

    public final JobNode root() {
        return Objects.requireNonNull(root);
    }

    @Override
    public final @Nullable JobNode job() {
        return scope;
    }

    final BaseDispatcher dispatcher() {
        return scope == null ? Context.DEFAULT_DISPATCHER : scope.context().turns;
    }

    public final Environment environment() {
        return scope != null ? scope.context().environment : Objects.requireNonNullElse(afterBody, Environment.REAL);
    }

    /** Called when the coroutine and its completion handlers are done with the strand. */
    final void vacate() {
        afterBody = null;
    }

    final void guarded(Runnable callback) {
        Failures.guarded(scope, callback);
    }

    // ---- Turns

    final void requireNoObstacle() {
        IllegalStateException obstacle = obstacle();
        if (obstacle != null) {
            throw obstacle;
        }
    }

    /** Trades the turn for one of the present scope's dispatcher, whether or not the scope is cancelled. */
    final void swapTurn() {
        if (!trySwapTurn()) {
            dispatcher().dispatch(this); // first, or a virtual clock would find nobody ready and move on
            suspend();
        }
    }

    /** As {@link #swapTurn}, if that takes no queueing. */
    final boolean trySwapTurn() {
        Turn free = dispatcher().tryAcquire();
        if (free != null) {
            takeTurn().giveBack();
            hold(free);
        }
        return free != null;
    }

    /** Shows cancellers the wait. The waiter's own compare-and-set, which follows, orders this. */
    final void setWaiter(Waiter current) {
        WAITER.setRelease(this, current);
    }

    /** The strand writes this and then reads CANCELLED, a canceller does the reverse, so one of them sees the other. */
    final void clearWaiter() {
        waiter = null;
    }

    final @Nullable Waiter waiter() {
        return waiter;
    }

    // ---- Bodies

    /** Makes the strand run a coroutine. The caller looks at its cancellation afterwards. */
    final void beginBody(JobNode coroutine) {
        scope = coroutine;
        root = coroutine;
        hasWaited = false;
        coroutine.strand = this;
    }

    /**
     * Goes into a scope function. Returns false, having changed nothing, if the present scope is cancelled and the new
     * one is neither shielded nor atomic.
     */
    final boolean enter(JobNode inner, boolean runsHere) {
        JobNode outer = scope;
        if (runsHere) {
            JobNode.STRAND.set(inner, this);
        }
        if (outer == null) {
            root = inner;
        } else {
            outer.inner = inner;
            if (outer.isCancelled()) {
                if (!inner.is(JobNode.SHIELDED | JobNode.ATOMIC)) {
                    inner.finish(null); // a canceller that has seen it must not deliver to it later
                    outer.inner = null;
                    return false;
                }
                withholdInterrupt(outer);
                if (inner.is(JobNode.ATOMIC)) {
                    passCancellationOn(outer, inner);
                }
            }
        }
        if (runsHere) {
            scope = inner;
        }
        return true;
    }

    /** The interrupt that was just taken back may have been the inner scope's, from a canceller who saw it. */
    private void passCancellationOn(JobNode outer, JobNode inner) {
        lock();
        inner.told = false;
        unlock();
        inner.cancel(outer.reason());
        deliverCancellation(inner);
    }

    /** Comes back out of a scope function. Unless the caller throws a cancellation, {@link #remind} must follow. */
    final void leave(@Nullable JobNode outer) {
        scope = outer;
        if (outer != null) {
            outer.inner = null;
        }
    }

    /**
     * Called after leaving a scope function, which is complete. The failure of a cleanup, which began after the
     * cancellation, may well be the interrupt's doing.
     */
    final void noteEndOf(JobNode inner, @Nullable InnerFailure before, boolean isCleanup) {
        innerFailure = before;
        if (scope != null && scope.isCancelled()) {
            boolean shielded = inner.is(JobNode.SHIELDED);
            if (inner.failure() instanceof Throwable failure) {
                innerFailure = new InnerFailure(failure, !isCleanup, shielded, before);
            }
            if (inner.is(JobNode.CUT_SHORT) && !shielded) {
                scope.markCutShort();
            }
        }
    }

    /** Called by the job once its body is marked as done, before any user code can run. */
    @SuppressWarnings("ReferenceEquality")
    final void endBody(JobNode job, boolean cancelled) {
        if (cancelled) {
            stopInterrupts(job);
            innerFailure = null;
        }
        if (guard instanceof CallGuard idle && !idle.isActive()) {
            guard = idle.outer; // it would keep the job and the listener
        }
        JobNode.STRAND.setRelease(job, (Strand) null);
        if (job instanceof Coroutine) {
            afterBody = job.context().environment == Environment.REAL ? null : job.context().environment;
            scope = null;
            root = null;
        }
    }

    // ---- Cancellation

    public final boolean isActive() {
        JobNode job = scope();
        if (interruptible && thread.isInterrupted() && !job.isCancelled()) {
            Thread.interrupted();
            onForeignInterrupt();
        }
        return !job.isCancelled();
    }

    public final void ensureActive() {
        if (!isActive()) {
            throw cancellation();
        }
    }

    /** As {@link #ensureActive}, for a strand that has run none of its user's code since it was last found active. */
    final void ensureActiveAfterWait() {
        if (!isActive()) {
            throw cancellationAfterWait();
        }
    }

    /** The error to throw in the present scope, which is cancelled. It takes the place of the interrupt. */
    final CancelledError cancellation() {
        JobNode job = scope();
        stopInterrupts(job);
        job.markCutShort();
        return job.cancelledError();
    }

    /** As {@link #cancellation}, where an interrupt can have met only Weft's own code. */
    final CancelledError cancellationAfterWait() {
        CancelledError error = cancellation();
        scope().interrupted = false;
        return error;
    }

    /** Sends the interrupt that the present scope missed, if it was cancelled while its body could not be reached. */
    final void remind() {
        JobNode job = scope;
        if (job != null && job.isCancelled()) {
            deliverCancellation(job);
        }
    }

    /** Reaches the job's body if that is the innermost one; an outer body is told when the inner one leaves. */
    final void deliverCancellation(JobNode job) {
        Waiter ended = null;
        Interrupt posted = null;
        CallGuard inCall;
        lock();
        try {
            if (job.inner != null || job.is(JobNode.BODY_DONE)) {
                return;
            }
            inCall = guard instanceof CallGuard last && last.covers(job) ? last : null;
            Waiter waiting = waiter;
            if (waiting == null && inCall == null) {
                if (!job.told && interrupt == null && mayInterrupt(job)) {
                    posted = new Interrupt(thread, TimeoutRule.watchesInterrupt(job), e -> Failures.report(job, e));
                    interrupt = posted;
                }
                job.told = true;
            } else if (waiting != null && waiting.claimForCancellation()) {
                ended = waiting;
                job.told = true;
            }
        } finally {
            unlock();
        }
        if (inCall != null) {
            inCall.tellListeners(job);
        }
        if (ended != null) {
            ended.wakeCancelled();
        } else if (posted != null) {
            posted.send();
        }
    }

    final boolean mayInterrupt(JobNode job) {
        return interruptible && !job.is(JobNode.UNINTERRUPTED | JobNode.HOOKED);
    }

    /** Makes sure that no interrupt is left or coming for the body. Returns what one may have done to it. */
    final Interruption stopInterrupts(JobNode job) {
        lock();
        boolean owed = !job.told && mayInterrupt(job);
        job.told = true;
        unlock();
        Fate fate = takeInterruptBack(job);
        if (owed || fate == Fate.REVOKED || fate == Fate.FLAG_SET) {
            return Interruption.PRESENT;
        }
        return job.interrupted ? Interruption.PAST : Interruption.NONE;
    }

    /** Takes back an interrupt that no blocking call has used up. It is owed again after the shielded block. */
    final void withholdInterrupt(JobNode job) {
        Fate fate = takeInterruptBack(job);
        if (fate == Fate.REVOKED || fate == Fate.FLAG_SET) {
            lock();
            job.told = false;
            unlock();
        }
    }

    /** Leaves the thread without Weft's interrupt, even one that the body has caught and set again. */
    private @Nullable Fate takeInterruptBack(JobNode job) {
        lock();
        Interrupt posted = interrupt;
        interrupt = null;
        unlock();
        Fate fate = posted == null ? null : posted.takeBack();
        if (posted != null && fate != null && posted.hasCutACall(fate)) {
            job.markCutShort();
        }
        if (fate == Fate.FLAG_SET || fate == Fate.FLAG_CLEARED) {
            job.interrupted = true;
        } else if (job.interrupted && Thread.interrupted()) {
            return Fate.FLAG_SET;
        }
        return fate;
    }

    /** Whether an interrupt found now is one that Weft sent. */
    final boolean ownsInterrupt() {
        lock();
        boolean posted = interrupt != null;
        unlock();
        return posted || scope().interrupted;
    }
}
