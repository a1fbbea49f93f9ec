package dev.weft.internal.kernel.scope;

import dev.weft.Action;
import dev.weft.CancelledError;
import dev.weft.CoroutineContext;
import dev.weft.CoroutineName;
import dev.weft.Task;
import dev.weft.TimedOutException;
import dev.weft.internal.engine.ThreadSlot;
import dev.weft.internal.kernel.job.Context;
import dev.weft.internal.kernel.job.Debug;
import dev.weft.internal.kernel.job.Failures;
import dev.weft.internal.kernel.job.JobNode;
import dev.weft.internal.kernel.job.Roots;
import dev.weft.internal.kernel.runner.AbandonedScope;
import dev.weft.internal.kernel.runner.AwaiterFrames;
import dev.weft.internal.kernel.runner.CoroutineRunner;
import dev.weft.internal.kernel.runner.InnerFailure;
import dev.weft.internal.kernel.runner.Join;
import dev.weft.internal.kernel.runner.ThreadRunner;
import dev.weft.internal.kernel.runner.ThreadState;
import dev.weft.internal.kernel.runner.TurnRequest;
import dev.weft.internal.util.StackHeadroom;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;

/** The scope functions: run a body under a new job, wait for its children, and give the caller its outcome. */
@SuppressWarnings("ReferenceEquality")
public final class Scopes {
    private Scopes() {}

    public static <T extends @Nullable Object, X extends Exception> T withContext(
            CoroutineContext extra, Task<T, X> body) throws X {
        CoroutineRunner runner = CoroutineRunner.checkActive();
        Context context = contextOf(runner).plus(extra);
        if (context.name() instanceof CoroutineName name
                && name != contextOf(runner).name()
                && !Debug.ENABLED) {
            return within(runner, context, () -> ThreadRunner.named(name.name(), body));
        }
        return within(runner, context, body);
    }

    /** Runs the body in exactly this context, for a caller that {@link CoroutineRunner#checkActive} has passed. */
    public static <T extends @Nullable Object, X extends Exception> T within(
            @Nullable CoroutineRunner runner, Context context, Task<T, X> body) throws X {
        if (context.turns().home() == (runner == null ? null : runner.home())) {
            return run(runner, new Scope(scopeOf(runner), context, 0), body);
        }
        return runner != null
                ? runElsewhere(runner, context, body)
                : withContext(Context.EMPTY, () -> within(CoroutineRunner.current(), context, body));
    }

    public static <T extends @Nullable Object, X extends Exception> T supervise(Task<T, X> body) throws X {
        CoroutineRunner runner = CoroutineRunner.checkActive();
        return run(runner, new Scope(scopeOf(runner), contextOf(runner), JobNode.SUPERVISOR), body);
    }

    /** As {@code coroutineScope}, but in a cancelled coroutine the body still begins, and is cancelled too. */
    public static <T extends @Nullable Object, X extends Exception> T evenIfCancelled(Task<T, X> body) throws X {
        return atomic(0, body);
    }

    /** As {@link #evenIfCancelled(Task)}, with an element that is no dispatcher. */
    public static <T extends @Nullable Object, X extends Exception> T evenIfCancelled(
            CoroutineContext.Element extra, Task<T, X> body) throws X {
        CoroutineRunner runner = CoroutineRunner.current();
        return run(runner, new Scope(scopeOf(runner), contextOf(runner).plus(extra), JobNode.ATOMIC), body);
    }

    /** As {@link #evenIfCancelled(Task)}, for a body that will ask {@link TimeoutRule#isCallerWhole}. */
    public static <T extends @Nullable Object, X extends Exception> T watched(Task<T, X> body) throws X {
        return atomic(JobNode.TIMED, body);
    }

    /** As {@link #evenIfCancelled(Task)}, but leaves what is launched in it to the scope around it. */
    public static <T extends @Nullable Object, X extends Exception> T transparent(Task<T, X> body) throws X {
        return atomic(JobNode.TRANSPARENT, body);
    }

    private static <T extends @Nullable Object, X extends Exception> T atomic(int traits, Task<T, X> body) throws X {
        StackHeadroom.require();
        CoroutineRunner runner = CoroutineRunner.current();
        return run(runner, new Scope(scopeOf(runner), contextOf(runner), traits | JobNode.ATOMIC), body);
    }

    /** Runs code of the owner, a job that the caller {@linkplain #isWithin is within}. See {@link RejoinedScope}. */
    public static <X extends Exception> void onBehalfOf(JobNode owner, CoroutineRunner runner, Action<X> body)
            throws X {
        if (!RejoinedScope.isNeeded(runner.scope(), owner)) {
            body.run();
            return;
        }
        var scope = new RejoinedScope(runner.scope(), owner);
        try {
            runHere(runner, scope, () -> {
                body.run();
                return true;
            });
        } catch (CancellationException cancelled) {
            if (scope.failure() == null && owner.isCancelled()) {
                throw owner.cancelledError();
            }
            throw cancelled;
        }
    }

    /** Whether only scope functions lie between the caller and this job; {@code null} stands for a plain thread. */
    public static boolean isWithin(@Nullable CoroutineRunner caller, @Nullable JobNode job) {
        JobNode inner = scopeOf(caller);
        while (inner != job && inner instanceof Scope) {
            inner = inner.parent();
        }
        return inner == job;
    }

    public static <T extends @Nullable Object, X extends Exception> T shield(Task<T, X> body) throws X {
        StackHeadroom.require();
        CoroutineRunner runner = CoroutineRunner.current();
        return run(runner, new Scope(scopeOf(runner), contextOf(runner), JobNode.SHIELDED), body);
    }

    public static <T extends @Nullable Object, X extends Exception> T uninterrupted(Task<T, X> body) throws X {
        CoroutineRunner runner = CoroutineRunner.checkActive();
        return run(
                runner,
                new Scope(scopeOf(runner), contextOf(runner), JobNode.UNINTERRUPTED | JobNode.KEEPS_RESULT),
                body);
    }

    public static <T extends @Nullable Object, X extends Exception> T onCancel(Action<?> hook, Task<T, X> body)
            throws X {
        CoroutineRunner runner = CoroutineRunner.checkActive();
        return run(runner, new HookedScope(scopeOf(runner), contextOf(runner), hook), body);
    }

    public static Optional<Duration> timeLeft() {
        CoroutineRunner runner = CoroutineRunner.current();
        return runner == null ? Optional.empty() : TimedScope.timeLeft(runner.scope());
    }

    public static <T extends @Nullable Object, X extends Exception> T withTimeout(Duration timeout, Task<T, X> body)
            throws X {
        CoroutineRunner runner = CoroutineRunner.checkActive();
        if (!timeout.isPositive()) {
            throw new TimedOutException(TimedScope.message(timeout));
        }
        return run(runner, new TimedScope(scopeOf(runner), contextOf(runner), 0, timeout, false), body);
    }

    public static <T extends @Nullable Object, X extends Exception> @Nullable T withTimeoutOrNull(
            Duration timeout, Task<T, X> body) throws X {
        CoroutineRunner runner = CoroutineRunner.checkActive();
        if (!timeout.isPositive()) {
            return null;
        }
        return run(runner, new TimedScope(scopeOf(runner), contextOf(runner), 0, timeout, true), body);
    }

    static @Nullable JobNode scopeOf(@Nullable CoroutineRunner runner) {
        return runner == null ? null : runner.job();
    }

    static Context contextOf(@Nullable CoroutineRunner runner) {
        return runner == null ? Context.ROOT : runner.scope().context();
    }

    static <T extends @Nullable Object, X extends Exception> T run(
            @Nullable CoroutineRunner runner, Scope scope, Task<T, X> body) throws X {
        return runner != null ? runHere(runner, scope, body) : runOutermost(scope, body);
    }

    private static <T extends @Nullable Object, X extends Exception> T runOutermost(Scope scope, Task<T, X> body)
            throws X {
        ThreadRunner guest = ThreadRunner.guest();
        Object before = ThreadSlot.get();
        Roots.Entry listed = Roots.add(scope);
        ThreadSlot.set(guest);
        try {
            return runHere(guest, scope, body);
        } finally {
            ThreadSlot.set(before);
            listed.remove();
            guest.returnInterrupt();
        }
    }

    private static <T extends @Nullable Object, X extends Exception> T runHere(
            CoroutineRunner runner, Scope scope, Task<T, X> body) throws X {
        JobNode outer = scope.parent();
        Context outerContext = outer == null ? Context.ROOT : outer.context();
        Context context = scope.context();
        boolean swaps = context.turns() != outerContext.turns() && runner.home() == null;
        boolean isCleanup = scope.is(JobNode.SHIELDED) && outer != null && outer.isCancelled();
        InnerFailure earlier = runner.innerFailure();
        if (!runner.enter(scope, true)) {
            throw runner.cancellation();
        }
        Object value = null;
        Throwable thrown = null;
        try {
            if (swaps && !TurnRequest.enter(runner, outerContext.turns())) {
                swaps = false;
                throw runner.cancellation();
            }
            if (swaps || scope.is(JobNode.SHIELDED)) {
                runner.ensureActiveAfterWait(); // also takes a stranger's interrupt off the thread before a shielded
                // body
            }
            scope.open(runner);
            value = Debug.ENABLED
                    ? DebugNames.call(runner, outerContext, scope, body::call)
                    : ThreadState.differs(outerContext, context)
                            ? ThreadState.call(runner, outerContext, context, body::call)
                            : body.call();
        } catch (Throwable fromBody) {
            thrown = fromBody;
        }
        scope.onBodyEnded();
        CancelledError earlyStop = thrown == null ? null : Unwinding.absorb(scope, runner, thrown);
        scope.finish(value);
        scope.passInterruptOn();
        try {
            if (!scope.isCompleted()) {
                awaitChildren(runner, scope);
            }
        } finally {
            scope.close(runner);
            runner.leave(outer);
            if (swaps) {
                runner.swapTurn();
            }
        }
        runner.noteEndOf(scope, earlier, isCleanup);
        return Scopes.<T, X>outcome(runner, scope, thrown == null, value, thrown, earlyStop);
    }

    private static void awaitChildren(CoroutineRunner runner, Scope scope) {
        IllegalStateException cannotWait = runner.obstacle();
        if (cannotWait == null) {
            Join.awaitScope(runner, scope);
        } else if (!scope.isCompleted()) {
            if (scope.parent() instanceof JobNode outer) {
                AbandonedScope.handOver(scope, outer);
            }
            throw cannotWait;
        }
    }

    private static <T extends @Nullable Object, X extends Exception> T runElsewhere(
            CoroutineRunner runner, Context context, Task<T, X> body) throws X {
        runner.requireNoObstacle();
        JobNode outer = runner.scope();
        var crossing = new CrossThreadScope(outer, context, body);
        if (!runner.enter(crossing, false)) {
            throw runner.cancellation();
        }
        crossing.onStart();
        Join.awaitScope(runner, crossing);
        runner.leave(outer);
        runner.noteEndOf(crossing, runner.innerFailure(), false);
        return Scopes.<T, X>outcome(
                runner, crossing, crossing.returned, crossing.result, crossing.thrown, crossing.earlyStop);
    }

    /** Returns or throws for a completed scope, whose body returned {@code value}, threw, or never began. */
    @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals", "NullAway"}) // both came from a Task<T, X>
    private static <T extends @Nullable Object, X extends Exception> T outcome(
            CoroutineRunner runner,
            JobNode scope,
            boolean returned,
            @Nullable Object value,
            @Nullable Throwable thrown,
            @Nullable CancelledError earlyStop)
            throws X {
        TimedScope timed = scope instanceof TimedScope it ? it : null;
        Throwable failure = scope.failure();
        boolean keepsResult = returned && TimeoutRule.keepsResult(scope);
        if (!keepsResult && failure == null && earlyStop == null && runner.job() != null && !runner.isActive()) {
            keepsResult = returned && TimeoutRule.keepsResult(scope); // the timeout may have expired only just now
            if (!keepsResult) {
                TimeoutRule.discard(scope, value);
                if (timed != null) {
                    timed.passSuppressedOn();
                }
                throw runner.cancellation();
            }
        }
        runner.remind();
        if (keepsResult || !scope.isCancelled()) {
            return (T) value;
        }
        TimeoutRule.discard(scope, value);
        if (failure != null) {
            if (timed != null && timed.hasExpired()) {
                timed.keepUnder(failure);
            }
            if (earlyStop != null) {
                Failures.keepSuppressed(earlyStop, failure);
            }
            AwaiterFrames.addForScope(scope);
            if (thrown instanceof Exception own && (own == failure || Failures.original(own) == failure)) {
                throw (X) own;
            }
            throw Failures.unchecked(failure);
        }
        if (earlyStop != null) {
            throw timed == null ? earlyStop : timed.withSuppressed(earlyStop);
        }
        if (timed == null || !timed.hasExpired()) {
            throw new CancellationException("The scope has no result, because " + scope.reason());
        }
        timed.record();
        if (timed.quiet) {
            timed.passSuppressedOn();
            return null;
        }
        throw timed.timedOut();
    }
}
