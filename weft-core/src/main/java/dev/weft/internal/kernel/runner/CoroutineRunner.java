package dev.weft.internal.kernel.runner;

import dev.weft.CancelledError;
import dev.weft.internal.engine.Interrupt;
import dev.weft.internal.engine.Interrupt.Fate;
import dev.weft.internal.engine.Parking;
import dev.weft.internal.engine.ThreadSlot;
import dev.weft.internal.kernel.job.Context;
import dev.weft.internal.kernel.job.Environment;
import dev.weft.internal.kernel.job.Failures;
import dev.weft.internal.kernel.job.JobNode;
import dev.weft.internal.kernel.job.JobRunner;
import dev.weft.internal.kernel.job.Propagation;
import dev.weft.internal.kernel.turn.BaseDispatcher;
import dev.weft.internal.kernel.turn.BoundThread;
import dev.weft.internal.kernel.turn.Ready;
import dev.weft.internal.kernel.turn.Turn;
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
 * that under the runner's lock, and a cancelled body takes it back before it leaves or shields itself. So no interrupt
 * can land late.
 */
public abstract class CoroutineRunner extends TurnHolder implements Ready, JobRunner {
    private static final VarHandle WAITER = Handles.field(MethodHandles.lookup(), "waiter", Waiter.class);

    // Written only by the runner itself.
    /** The innermost job whose body is running; {@code null} between coroutines and on a plain thread. */
    private @Nullable JobNode scope;

    /** The outermost one. */
    private @Nullable JobNode root;

    ThreadState.@Nullable Applied<?> threadState;

    /** What scope functions have thrown at the innermost body since it was cancelled, the latest first. */
    private @Nullable InnerFailure innerFailure;

    /** The guard of the innermost foreign call, or of the last one. */
    volatile @Nullable CallGuard guard;

    /** The environment of the coroutine whose body has just ended, while its completion handlers run, unless real. */
    private @Nullable Environment afterBody;

    /** The thread that it runs on. */
    final Thread thread = Thread.currentThread();

    /** Whether cancellation interrupts the thread, which it must not if that is shared with others. */
    private final boolean interruptible;

    private volatile @Nullable Waiter waiter;

    /** The interrupt for the innermost body, until the runner takes it back. Guarded by the lock. */
    private @Nullable Interrupt interrupt;

    CoroutineRunner(boolean interruptible) {
        this.interruptible = interruptible;
    }

    /** Why the runner cannot stop here, with the fix; {@code null} if it can. */
    public abstract @Nullable IllegalStateException obstacle();

    /** Where it is now. Any thread may ask. */
    abstract List<StackTraceElement> stackTrace();

    /** The dispatcher whose thread it is bound to. */
    public abstract @Nullable BoundThread home();

    /** Called on finding the thread interrupted by somebody other than Weft, with the flag cleared. */
    abstract void onForeignInterrupt();

    /** The runner of the calling coroutine; {@code null} outside one. */
    public static @Nullable CoroutineRunner current() {
        return ThreadSlot.get() instanceof CoroutineRunner runner && runner.job() != null ? runner : null;
    }

    /** Where the job's body runs, while it does. */
    static @Nullable CoroutineRunner of(JobNode job) {
        return (CoroutineRunner) job.runner();
    }

    /** As {@link #current}, but throws if the caller is cancelled or, outside a coroutine, interrupted. */
    public static @Nullable CoroutineRunner checkActive() {
        StackHeadroom.require();
        CoroutineRunner runner = current();
        checkActive(runner);
        return runner;
    }

    /** As {@link #checkActive()}, for a caller that has looked up its runner before. */
    public static void checkActive(@Nullable CoroutineRunner runner) {
        if (runner != null) {
            if (Environment.observesWaits()) {
                runner.environment().onWait(runner.scope());
            }
            runner.ensureActive();
        } else if (Thread.currentThread().isInterrupted()) {
            throw interruption();
        }
    }

    /**
     * Throws if the caller is cancelled, or about to be. Call it before throwing at the caller what another job's end
     * has caused: the two may have been cancelled together.
     */
    public static void ensureNotDoomed() {
        CoroutineRunner runner = current();
        if (runner != null && Propagation.isDoomed(runner.scope())) {
            throw runner.cancellation();
        }
    }

    public static boolean isCallerActive() {
        CoroutineRunner runner = current();
        return runner != null ? runner.isActive() : !Thread.currentThread().isInterrupted();
    }

    public static JobNode requireScope(String function) {
        CoroutineRunner runner = current();
        if (runner == null) {
            throw new IllegalStateException(function + " needs a scope, but was called outside any coroutine. "
                    + "Call it inside coroutineScope or runBlocking, or use a CoroutineScope");
        }
        return runner.scopeForChildren();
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
        CoroutineRunner runner = current();
        return runner != null ? runner.scope().context() : Context.EMPTY;
    }

    public static void yieldNow() {
        CoroutineRunner runner = checkActive();
        if (runner == null) {
            Parking.yieldIfWanted();
            return;
        }
        if (!runner.yieldInPlace()) {
            runner.requireNoObstacle();
            runner.dispatcher().dispatch(runner);
            runner.suspend();
        }
        runner.ensureActiveAfterWait();
    }

    /** As {@link #yieldNow}, but only if other coroutines could be waiting for the caller's turn. */
    public static void yieldSharedTurn() {
        CoroutineRunner runner = current();
        if (runner != null && !runner.runsFree()) {
            yieldNow();
        }
    }

    static CancellationException interruption() {
        return new CancellationException("The waiting thread was interrupted");
    }

    public final JobNode scope() {
        return Objects.requireNonNull(scope);
    }

    /** As {@link #root}, for another thread, which may find none. */
    final @Nullable JobNode rootIfAny() {
        return root;
    }

    public final @Nullable InnerFailure innerFailure() {
        return innerFailure;
    }

    public final JobNode root() {
        return Objects.requireNonNull(root);
    }

    @Override
    public final @Nullable JobNode job() {
        return scope;
    }

    final BaseDispatcher dispatcher() {
        return scope == null ? Context.DEFAULT_DISPATCHER : scope.context().turns();
    }

    @Override
    public final Environment environment() {
        return scope != null ? scope.context().environment() : Objects.requireNonNullElse(afterBody, Environment.REAL);
    }

    /** Called when the coroutine and its completion handlers are done with the runner. */
    public final void vacate() {
        afterBody = null;
    }

    final void guarded(Runnable callback) {
        Failures.guarded(scope, callback);
    }

    // ---- Turns

    public final void requireNoObstacle() {
        IllegalStateException obstacle = obstacle();
        if (obstacle != null) {
            throw obstacle;
        }
    }

    /** Trades the turn for one of the present scope's dispatcher, whether or not the scope is cancelled. */
    public final void swapTurn() {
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

    /** The runner writes this and then reads CANCELLED, a canceller does the reverse, so one of them sees the other. */
    final void clearWaiter() {
        waiter = null;
    }

    final @Nullable Waiter waiter() {
        return waiter;
    }

    // ---- Bodies

    /** Makes the runner run a coroutine. The caller looks at its cancellation afterwards. */
    public final void beginBody(JobNode coroutine) {
        scope = coroutine;
        root = coroutine;
        forgetWaits();
        coroutine.publishRunner(this);
    }

    /**
     * Goes into a scope function. Returns false, having changed nothing, if the present scope is cancelled and the new
     * one is neither shielded nor atomic.
     */
    public final boolean enter(JobNode inner, boolean runsHere) {
        JobNode outer = scope;
        if (runsHere) {
            inner.setRunner(this);
        }
        if (outer == null) {
            root = inner;
        } else {
            outer.setInner(inner);
            if (outer.isCancelled()) {
                if (!inner.is(JobNode.SHIELDED | JobNode.ATOMIC)) {
                    inner.finish(null); // a canceller that has seen it must not deliver to it later
                    outer.setInner(null);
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
        RunnableJob.of(inner).told = false;
        unlock();
        inner.cancel(outer.reason());
        deliverCancellation(inner);
    }

    /** Comes back out of a scope function. Unless the caller throws a cancellation, {@link #remind} must follow. */
    public final void leave(@Nullable JobNode outer) {
        scope = outer;
        if (outer != null) {
            outer.setInner(null);
        }
    }

    /**
     * Called after leaving a scope function, which is complete. The failure of a cleanup, which began after the
     * cancellation, may well be the interrupt's doing.
     */
    public final void noteEndOf(JobNode inner, @Nullable InnerFailure before, boolean isCleanup) {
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

    @Override
    @SuppressWarnings("ReferenceEquality")
    public final void endBody(JobNode job, boolean cancelled) {
        if (cancelled) {
            stopInterrupts(job);
            innerFailure = null;
        }
        if (guard instanceof CallGuard idle && !idle.isActive()) {
            guard = idle.outer; // it would keep the job and the listener
        }
        job.setRunner(null);
        if (!job.sharesCallersStack()) {
            afterBody = job.context().environment() == Environment.REAL
                    ? null
                    : job.context().environment();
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

    /** As {@link #ensureActive}, for a runner that has run none of its user's code since it was last found active. */
    public final void ensureActiveAfterWait() {
        if (!isActive()) {
            throw cancellationAfterWait();
        }
    }

    /** The error to throw in the present scope, which is cancelled. It takes the place of the interrupt. */
    public final CancelledError cancellation() {
        JobNode job = scope();
        stopInterrupts(job);
        job.markCutShort();
        return job.cancelledError();
    }

    /** As {@link #cancellation}, where an interrupt can have met only Weft's own code. */
    final CancelledError cancellationAfterWait() {
        CancelledError error = cancellation();
        RunnableJob.of(scope()).interrupted = false;
        return error;
    }

    /** Sends the interrupt that the present scope missed, if it was cancelled while its body could not be reached. */
    public final void remind() {
        JobNode job = scope;
        if (job != null && job.isCancelled()) {
            deliverCancellation(job);
        }
    }

    @Override
    public final void deliverCancellation(JobNode job) {
        Waiter ended = null;
        Interrupt posted = null;
        CallGuard inCall;
        Watchdog.watch(RunnableJob.of(job));
        lock();
        try {
            if (job.inner() != null || job.is(JobNode.BODY_DONE)) {
                return;
            }
            inCall = guard instanceof CallGuard last && last.covers(job) ? last : null;
            Waiter waiting = waiter;
            if (waiting == null && inCall == null) {
                if (!RunnableJob.of(job).told && interrupt == null && mayInterrupt(job)) {
                    posted = new Interrupt(thread, job.isWholeUnderTimeout(), e -> Failures.report(job, e));
                    interrupt = posted;
                }
                RunnableJob.of(job).told = true;
            } else if (waiting != null && waiting.claimForCancellation()) {
                ended = waiting;
                RunnableJob.of(job).told = true;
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
    public final Interruption stopInterrupts(JobNode job) {
        lock();
        boolean owed = !RunnableJob.of(job).told && mayInterrupt(job);
        RunnableJob.of(job).told = true;
        unlock();
        Fate fate = takeInterruptBack(job);
        if (owed || fate == Fate.REVOKED || fate == Fate.FLAG_SET) {
            return Interruption.PRESENT;
        }
        return RunnableJob.of(job).interrupted ? Interruption.PAST : Interruption.NONE;
    }

    /** Takes back an interrupt that no blocking call has used up. It is owed again after the shielded block. */
    public final void withholdInterrupt(JobNode job) {
        Fate fate = takeInterruptBack(job);
        if (fate == Fate.REVOKED || fate == Fate.FLAG_SET) {
            lock();
            RunnableJob.of(job).told = false;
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
            RunnableJob.of(job).interrupted = true;
        } else if (RunnableJob.of(job).interrupted && Thread.interrupted()) {
            return Fate.FLAG_SET;
        }
        return fate;
    }

    /** Whether an interrupt found now is one that Weft sent. */
    final boolean ownsInterrupt() {
        lock();
        boolean posted = interrupt != null;
        unlock();
        return posted || RunnableJob.of(scope()).interrupted;
    }
}
