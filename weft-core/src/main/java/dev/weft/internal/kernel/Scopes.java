package dev.weft.internal.kernel;

import dev.weft.Action;
import dev.weft.CancelledError;
import dev.weft.CoroutineContext;
import dev.weft.CoroutineName;
import dev.weft.Task;
import dev.weft.TimedOutException;
import dev.weft.internal.engine.ThreadSlot;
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
        Strand strand = Strand.checkActive();
        Context context = contextOf(strand).plus(extra);
        if (context.name instanceof CoroutineName name && name != contextOf(strand).name && !Debug.ENABLED) {
            return within(strand, context, () -> ThreadStrand.named(name.name(), body));
        }
        return within(strand, context, body);
    }

    /** Runs the body in exactly this context, for a caller that {@link Strand#checkActive} has passed. */
    public static <T extends @Nullable Object, X extends Exception> T within(
            @Nullable Strand strand, Context context, Task<T, X> body) throws X {
        if (context.turns.home() == (strand == null ? null : strand.home())) {
            return run(strand, new Scope(scopeOf(strand), context, 0), body);
        }
        return strand != null
                ? runElsewhere(strand, context, body)
                : withContext(Context.EMPTY, () -> within(Strand.current(), context, body));
    }

    public static <T extends @Nullable Object, X extends Exception> T supervise(Task<T, X> body) throws X {
        Strand strand = Strand.checkActive();
        return run(strand, new Scope(scopeOf(strand), contextOf(strand), JobNode.SUPERVISOR), body);
    }

    /** As {@code coroutineScope}, but in a cancelled coroutine the body still begins, and is cancelled too. */
    public static <T extends @Nullable Object, X extends Exception> T evenIfCancelled(Task<T, X> body) throws X {
        return atomic(0, body);
    }

    /** As {@link #evenIfCancelled(Task)}, with an element that is no dispatcher. */
    public static <T extends @Nullable Object, X extends Exception> T evenIfCancelled(
            CoroutineContext.Element extra, Task<T, X> body) throws X {
        Strand strand = Strand.current();
        return run(strand, new Scope(scopeOf(strand), contextOf(strand).plus(extra), JobNode.ATOMIC), body);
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
        Strand strand = Strand.current();
        return run(strand, new Scope(scopeOf(strand), contextOf(strand), traits | JobNode.ATOMIC), body);
    }

    /** Runs code of the owner, a job that the caller {@linkplain #isWithin is within}. See {@link RejoinedScope}. */
    public static <X extends Exception> void onBehalfOf(JobNode owner, Strand strand, Action<X> body) throws X {
        if (!RejoinedScope.isNeeded(strand.scope(), owner)) {
            body.run();
            return;
        }
        var scope = new RejoinedScope(strand.scope(), owner);
        try {
            runHere(strand, scope, () -> {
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
    public static boolean isWithin(@Nullable Strand caller, @Nullable JobNode job) {
        JobNode inner = scopeOf(caller);
        while (inner != job && inner instanceof Scope) {
            inner = inner.parent();
        }
        return inner == job;
    }

    public static <T extends @Nullable Object, X extends Exception> T shield(Task<T, X> body) throws X {
        StackHeadroom.require();
        Strand strand = Strand.current();
        return run(strand, new Scope(scopeOf(strand), contextOf(strand), JobNode.SHIELDED), body);
    }

    public static <T extends @Nullable Object, X extends Exception> T uninterrupted(Task<T, X> body) throws X {
        Strand strand = Strand.checkActive();
        return run(
                strand,
                new Scope(scopeOf(strand), contextOf(strand), JobNode.UNINTERRUPTED | JobNode.KEEPS_RESULT),
                body);
    }

    public static <T extends @Nullable Object, X extends Exception> T onCancel(Action<?> hook, Task<T, X> body)
            throws X {
        Strand strand = Strand.checkActive();
        return run(strand, new HookedScope(scopeOf(strand), contextOf(strand), hook), body);
    }

    public static Optional<Duration> timeLeft() {
        Strand strand = Strand.current();
        return strand == null ? Optional.empty() : TimedScope.timeLeft(strand.scope());
    }

    public static <T extends @Nullable Object, X extends Exception> T withTimeout(Duration timeout, Task<T, X> body)
            throws X {
        Strand strand = Strand.checkActive();
        if (!timeout.isPositive()) {
            throw new TimedOutException(TimedScope.message(timeout));
        }
        return run(strand, new TimedScope(scopeOf(strand), contextOf(strand), 0, timeout, false), body);
    }

    public static <T extends @Nullable Object, X extends Exception> @Nullable T withTimeoutOrNull(
            Duration timeout, Task<T, X> body) throws X {
        Strand strand = Strand.checkActive();
        if (!timeout.isPositive()) {
            return null;
        }
        return run(strand, new TimedScope(scopeOf(strand), contextOf(strand), 0, timeout, true), body);
    }

    private static @Nullable JobNode scopeOf(@Nullable Strand strand) {
        return strand == null ? null : strand.scope;
    }

    private static Context contextOf(@Nullable Strand strand) {
        return strand == null ? Context.ROOT : strand.scope().context();
    }

    static <T extends @Nullable Object, X extends Exception> T run(
            @Nullable Strand strand, Scope scope, Task<T, X> body) throws X {
        return strand != null ? runHere(strand, scope, body) : runOutermost(scope, body);
    }

    private static <T extends @Nullable Object, X extends Exception> T runOutermost(Scope scope, Task<T, X> body)
            throws X {
        ThreadStrand guest = ThreadStrand.guest();
        Object before = ThreadSlot.get();
        ThreadSlot.set(guest);
        try {
            return runHere(guest, scope, body);
        } finally {
            ThreadSlot.set(before);
            guest.returnInterrupt();
        }
    }

    private static <T extends @Nullable Object, X extends Exception> T runHere(
            Strand strand, Scope scope, Task<T, X> body) throws X {
        JobNode outer = scope.parent();
        Context outerContext = outer == null ? Context.ROOT : outer.context();
        Context context = scope.context();
        boolean swaps = context.turns != outerContext.turns && strand.home() == null;
        boolean isCleanup = scope.is(JobNode.SHIELDED) && outer != null && outer.isCancelled();
        InnerFailure earlier = strand.innerFailure;
        if (!strand.enter(scope, true)) {
            throw strand.cancellation();
        }
        Object value = null;
        Throwable thrown = null;
        try {
            if (swaps && !TurnRequest.enter(strand, outerContext.turns)) {
                swaps = false;
                throw strand.cancellation();
            }
            if (swaps || scope.is(JobNode.SHIELDED)) {
                strand.ensureActiveAfterWait(); // also takes a stranger's interrupt off the thread before a shielded
                // body
            }
            scope.open(strand);
            value = Debug.ENABLED
                    ? Debug.call(strand, outerContext, scope, body::call)
                    : ThreadState.differs(outerContext, context)
                            ? ThreadState.call(strand, outerContext, context, body::call)
                            : body.call();
        } catch (Throwable fromBody) {
            thrown = fromBody;
        }
        scope.onBodyEnded();
        CancelledError earlyStop = thrown == null ? null : Unwinding.absorb(scope, strand, thrown);
        scope.finish(value);
        if (scope.interrupted && outer != null && outer.isCancelled()) {
            outer.interrupted = true; // its cleanup will meet what the interrupt has broken
        }
        try {
            if (!scope.isCompleted()) {
                awaitChildren(strand, scope);
            }
        } finally {
            scope.close(strand);
            strand.leave(outer);
            if (swaps) {
                strand.swapTurn();
            }
        }
        strand.noteEndOf(scope, earlier, isCleanup);
        return Scopes.<T, X>outcome(strand, scope, thrown == null, value, thrown, earlyStop);
    }

    private static void awaitChildren(Strand strand, Scope scope) {
        IllegalStateException cannotWait = strand.obstacle();
        if (cannotWait == null) {
            Join.awaitScope(strand, scope);
        } else if (!scope.isCompleted()) {
            if (scope.parent() instanceof JobNode outer) {
                orphan(scope, outer);
            }
            throw cannotWait;
        }
    }

    /** Cancels a scope that its caller cannot wait for. The job around it waits instead, and gets its failure. */
    static void orphan(JobNode scope, JobNode outer) {
        JobNode placeholder = new Scope.Placeholder(outer);
        placeholder.attach();
        scope.cancel("its caller could not wait for it");
        scope.invokeOnCompletion(_ -> {
            Throwable failure = scope.failure();
            if (failure != null) {
                Propagation.fail(outer, failure);
            }
            placeholder.finish(null);
        });
    }

    private static <T extends @Nullable Object, X extends Exception> T runElsewhere(
            Strand strand, Context context, Task<T, X> body) throws X {
        strand.requireNoObstacle();
        JobNode outer = strand.scope();
        var crossing = new CrossThreadScope(outer, context, body);
        if (!strand.enter(crossing, false)) {
            throw strand.cancellation();
        }
        crossing.onStart();
        Join.awaitScope(strand, crossing);
        strand.leave(outer);
        strand.noteEndOf(crossing, strand.innerFailure, false);
        return Scopes.<T, X>outcome(
                strand, crossing, crossing.returned, crossing.result, crossing.thrown, crossing.earlyStop);
    }

    /** Returns or throws for a completed scope, whose body returned {@code value}, threw, or never began. */
    @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals", "NullAway"}) // both came from a Task<T, X>
    private static <T extends @Nullable Object, X extends Exception> T outcome(
            Strand strand,
            JobNode scope,
            boolean returned,
            @Nullable Object value,
            @Nullable Throwable thrown,
            @Nullable CancelledError earlyStop)
            throws X {
        TimedScope timed = scope instanceof TimedScope it ? it : null;
        Throwable failure = scope.failure();
        boolean keepsResult = returned && TimeoutRule.keepsResult(scope);
        if (!keepsResult && failure == null && earlyStop == null && strand.scope != null && !strand.isActive()) {
            keepsResult = returned && TimeoutRule.keepsResult(scope); // the timeout may have expired only just now
            if (!keepsResult) {
                TimeoutRule.discard(scope, value);
                if (timed != null) {
                    timed.passSuppressedOn();
                }
                throw strand.cancellation();
            }
        }
        strand.remind();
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
