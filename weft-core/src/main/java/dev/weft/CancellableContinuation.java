package dev.weft;

import dev.weft.internal.kernel.runner.CallbackWait;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The way to end one {@link Coroutines#suspendCancellable} wait. Resume it once, from any thread, even before the wait
 * has begun. What the resumer did before happens-before the return from the wait.
 *
 * @param <T> the result of the wait
 */
public sealed interface CancellableContinuation<T extends @Nullable Object> permits CallbackWait {
    /**
     * Ends the wait with a value. Returns false if the wait was cancelled first.
     *
     * @throws IllegalStateException if it has been resumed before
     */
    boolean resume(T value);

    /**
     * As {@link #resume(Object)}, for a value that needs closing: if cancellation keeps the value from reaching the
     * coroutine, before this call or after it, {@code onDiscarded} gets it.
     */
    boolean resume(T value, Consumer<? super T> onDiscarded);

    /**
     * Ends the wait with a failure; a checked one is wrapped in {@code CompletionException}. Returns false, and leaves
     * the failure with the caller, if the wait was cancelled first.
     *
     * @throws IllegalStateException if it has been resumed before
     */
    boolean resumeWithException(Throwable failure);

    /**
     * Sets the hook that runs, once, if the wait ends in cancellation; at once if it has already. It works from now on,
     * even while the block that got this continuation is still running. It may run on any thread, so keep it brief. What
     * it throws goes to the {@link CoroutineExceptionHandler}.
     *
     * @throws IllegalStateException if a hook has been set before
     */
    void invokeOnCancellation(Runnable hook);

    /** Whether the wait has been neither resumed nor cancelled. */
    boolean isActive();
}
