package dev.weft;

import dev.weft.internal.bound.SingleThreadDispatcher;

/** A dispatcher that owns a thread. */
public sealed interface CloseableDispatcher extends Dispatcher, AutoCloseable permits SingleThreadDispatcher {
    /**
     * Takes no more coroutines, and returns without waiting. What is queued still gets its turn. Coroutines that are
     * still on the dispatcher after that fail with {@link java.util.concurrent.RejectedExecutionException} and clean up
     * on its thread, which then ends.
     */
    @Override
    void close();
}
