package dev.weft;

import dev.weft.internal.util.Arguments;
import java.util.function.BiConsumer;

/**
 * Receives the failures that have nowhere else to go: those of a launched coroutine with no parent that takes them
 * over. Without a handler in the context they go to the thread's uncaught-exception handler, as does what a handler
 * throws.
 */
@FunctionalInterface
public interface CoroutineExceptionHandler extends CoroutineContext.Element {
    /** Finds the handler in a context. */
    Key<CoroutineExceptionHandler> KEY = new Key<>("CoroutineExceptionHandler");

    /** Makes a handler from a lambda. */
    static CoroutineExceptionHandler of(BiConsumer<? super Job, ? super Throwable> handler) {
        return Arguments.notNull(handler, "handler")::accept;
    }

    /** Called with the original failure, after the job's children have ended and before the job completes. */
    void handle(Job job, Throwable failure);

    @Override
    default Key<CoroutineExceptionHandler> key() {
        return KEY;
    }
}
