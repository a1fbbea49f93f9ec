package dev.weft.internal;

import dev.weft.CancellableContinuation;
import dev.weft.CancelledError;
import dev.weft.ThrowingConsumer;
import dev.weft.engine.Headroom;
import dev.weft.engine.SystemClock;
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

    private volatile boolean cancelled;

    private CallbackWait(@Nullable Strand strand) {
        super(strand);
    }

    public static <T extends @Nullable Object, X extends Exception> T suspend(
            ThrowingConsumer<CancellableContinuation<T>, X> block) throws X {
        var wait = new CallbackWait<T>(Strand.checkActive());
        try {
            block.accept(wait);
        } catch (Throwable thrown) {
            wait.giveUp(thrown);
            throw thrown;
        }
        return wait.finish();
    }

    /** The block threw, so nobody will wait: undo what it has set up, and keep what it has been given. */
    private void giveUp(Throwable thrown) {
        Object early = claimForCancellation() ? null : await();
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
        // Thrown at a healthy coroutine, a CancelledError would stop it silently.
        return settle(
                Arguments.notNull(failure, "failure") instanceof CancelledError
                        ? new CancellationException(failure.getMessage())
                        : failure);
    }

    private boolean settle(Object result) {
        Headroom.require();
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
            withdraw();
        }
    }

    @Override
    public boolean isActive() {
        return isWaiting() && (job == null || !job.isCancelled());
    }

    @Override
    protected void onCancelled() {
        if (!SystemClock.isTimerThread()) {
            withdraw();
        }
    }

    @Override
    protected void withdraw() {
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
