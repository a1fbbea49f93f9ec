package dev.weft;

import static dev.weft.internal.util.Arguments.notNull;

import dev.weft.internal.kernel.runner.CallGuard;
import dev.weft.internal.kernel.runner.CancelledCall;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * A call into a library that an interrupt would harm, as its cancellation listener sees it. This is for integrations;
 * programs usually want {@link Coroutines#onCancel(Action, Task) onCancel}.
 *
 * {@snippet :
 * int rows = ForeignCall.run(call -> statement.cancel(), statement::executeUpdate);
 * }
 */
public sealed interface ForeignCall permits CancelledCall {
    /**
     * Makes the call with no interrupt, and tells the listener if the coroutine is cancelled before the call has ended.
     * It makes no job and no scope, and costs a few nanoseconds. Outside a coroutine it only makes the call.
     *
     * <p>The call is made even in a cancelled coroutine, and what it returns or throws comes out as it is. So a timeout
     * takes the result for whole: if the listener has cut it short, call {@link Coroutines#ensureActive} next.
     *
     * <p>The listener runs at most once, on another thread, and may block. It has ended, or will never run, when this
     * returns. What it throws goes to the {@link CoroutineExceptionHandler}. A scope function inside the call is
     * cancelled as usual.
     */
    static <T extends @Nullable Object, X extends Exception> T run(
            ThrowingConsumer<? super ForeignCall, ?> listener, Task<T, X> call) throws X {
        return CallGuard.run(notNull(listener, "listener"), notNull(call, "call"));
    }

    /** Blocks until the call has ended, for at most this much real time. Returns whether it has. */
    boolean awaitEnd(Duration limit) throws InterruptedException;

    /**
     * Blocks until the call has ended, and interrupts it whenever it is parked outside I/O, where that breaks nothing.
     * Once the patience has run out, it is interrupted wherever it is. No such interrupt outlives the call, and none is
     * sent inside {@code uninterrupted} or {@code onCancel}, or on a thread-bound dispatcher.
     */
    void interruptSafely(Duration patience) throws InterruptedException;
}
