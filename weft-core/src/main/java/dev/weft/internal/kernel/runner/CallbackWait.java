package dev.weft.internal.kernel.runner;

import dev.weft.CancellableContinuation;
import dev.weft.CancelledError;
import dev.weft.ThrowingConsumer;
import dev.weft.internal.engine.HookThreads;
import dev.weft.internal.engine.Latch;
import dev.weft.internal.engine.Workers;
import dev.weft.internal.kernel.job.CancellationListener;
import dev.weft.internal.kernel.job.Environment;
import dev.weft.internal.kernel.job.Failure;
import dev.weft.internal.kernel.job.Failures;
import dev.weft.internal.kernel.job.JobNode;
import dev.weft.internal.time.SystemClock;
import dev.weft.internal.util.Arguments;
import dev.weft.internal.util.StackHeadroom;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A wait that a user's callback ends.
 *
 * @param <T> its result
 */
public final class CallbackWait<T extends @Nullable Object> extends Waiter implements CancellableContinuation<T> {
    private record Value<T extends @Nullable Object>(T value, Consumer<? super T> onDiscarded) {
        void discard() {
            onDiscarded.accept(value);
        }
    }

    private final @Nullable JobNode job = job();
    private final AtomicBoolean resumed = new AtomicBoolean();
    private final AtomicBoolean hooked = new AtomicBoolean();

    /** Holds the hook until somebody takes it out to run it. */
    private final AtomicReference<@Nullable Runnable> hook = new AtomicReference<>();

    private final @Nullable CoroutineRunner runner;
    private final Thread thread = Thread.currentThread();
    private volatile boolean cancelled;

    /** Set by a canceller before it takes the hook, and opened when it is done with it. */
    private volatile @Nullable Latch hookEnded;

    private CallbackWait(@Nullable CoroutineRunner runner) {
        super(runner);
        this.runner = runner;
    }

    public static <T extends @Nullable Object, X extends Exception> T suspend(
            ThrowingConsumer<CancellableContinuation<T>, X> block) throws X {
        var wait = new CallbackWait<T>(CoroutineRunner.checkActive());
        Environment.current().onCallback();
        try {
            wait.runWatched(block);
        } catch (Throwable thrown) {
            wait.giveUp(thrown);
            throw thrown;
        }
        return wait.finish();
    }

    /** Until the block returns the runner is not in this wait, so a canceller would not find it there. */
    private <X extends Exception> void runWatched(ThrowingConsumer<CancellableContinuation<T>, X> block) throws X {
        if (job == null) {
            block.accept(this);
            return;
        }
        var listener = new CancellationListener() {
            @Override
            protected void onCancelled() {
                if (claimForCancellation()) {
                    runHookBesideBlock();
                    wake();
                }
            }
        };
        job.watch(listener);
        try {
            block.accept(this);
        } finally {
            job.removeListener(listener);
        }
    }

    /** The block threw, so nobody will wait: undo what it has set up, and keep what it has been given. */
    private void giveUp(Throwable thrown) {
        Object early = claimForCancellation() || isCancelled() ? null : await();
        withdraw();
        if (early instanceof Value<?> value) {
            Failures.guarded(job, value::discard);
        } else if (early instanceof Throwable failure && !new Failure(thrown).attach(failure)) {
            Failures.report(job, failure);
        }
    }

    private T finish() {
        Object result = await();
        if (result instanceof Throwable failure) {
            throw Failures.unchecked(failure);
        }
        @SuppressWarnings("unchecked") // resume took a T
        var value = (Value<T>) result;
        try {
            ensureActive();
        } catch (Throwable cancellation) {
            withdraw();
            Failures.guarded(job, value::discard);
            throw cancellation;
        }
        return value.value();
    }

    @Override
    public boolean resume(T value) {
        return resume(value, _ -> {});
    }

    @Override
    public boolean resume(T value, Consumer<? super T> onDiscarded) {
        var result = new Value<T>(value, Arguments.notNull(onDiscarded, "onDiscarded"));
        boolean accepted = settle(result);
        if (!accepted) {
            Failures.guarded(job, result::discard);
        }
        return accepted;
    }

    @Override
    public boolean resumeWithException(Throwable failure) {
        return settle(
                Arguments.notNull(failure, "failure") instanceof CancelledError error ? asException(error) : failure);
    }

    /** Thrown at a healthy coroutine, a {@code CancelledError} would stop it silently. */
    private static CancellationException asException(CancelledError error) {
        var exception = new CancellationException(error.getMessage());
        Failures.keepSuppressed(error, exception);
        return exception;
    }

    private boolean settle(Object result) {
        StackHeadroom.require();
        if (resumed.getAndSet(true)) {
            throw new IllegalStateException(
                    "This continuation has already been resumed. Resume it only once; for many values use a channel");
        }
        return complete(result);
    }

    @Override
    public void invokeOnCancellation(Runnable onCancellation) {
        Arguments.notNull(onCancellation, "hook");
        if (hooked.getAndSet(true)) {
            throw new IllegalStateException("This continuation already has a cancellation hook. Do both things in one");
        }
        hook.set(onCancellation);
        if (cancelled) {
            runHook();
        }
    }

    @Override
    public boolean isActive() {
        return isWaiting() && (job == null || !job.isCancelled());
    }

    @Override
    protected void onCancelled() {
        if (SystemClock.isTimerThread()) {
            // The runner may be unable to get to it: blocked, or behind a coroutine that is.
            Workers.execute(this::runHookWithLoader);
        } else {
            runHookForCanceller();
        }
    }

    /** The hook may need a lock that the block holds until its interrupt, which the canceller has yet to send. */
    private void runHookBesideBlock() {
        cancelled = true;
        if (hook.get() != null) {
            HookThreads.execute(this::runHookWithLoader);
        }
    }

    private void runHookWithLoader() {
        ContextLoader.set(thread.getContextClassLoader());
        runHookForCanceller();
    }

    private void runHookForCanceller() {
        var latch = new Latch(thread);
        hookEnded = latch;
        runHook();
        latch.open();
    }

    /** The hook has ended when this returns, whoever ran it. */
    @Override
    protected void withdraw() {
        runHook();
        Latch latch = hookEnded;
        if (latch != null) {
            latch.pass();
        }
    }

    /** The block may have met an interrupt. */
    @Override
    CancelledError cancellation() {
        return Objects.requireNonNull(runner).cancellation();
    }

    private void runHook() {
        cancelled = true;
        Runnable taken = hook.getAndSet(null);
        if (taken != null) {
            Failures.guarded(job, taken);
        }
    }

    @Override
    protected String describe() {
        return "a callback";
    }
}
