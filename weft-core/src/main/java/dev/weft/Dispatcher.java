package dev.weft;

import dev.weft.internal.kernel.turn.BaseDispatcher;
import java.util.concurrent.Executor;

/**
 * Hands out turns. A coroutine runs only while it has a turn, gives it back at a Weft wait, and keeps it through a
 * blocking JDK call. What one turn of a serial dispatcher did happens-before the next. {@link Dispatchers} has them all.
 */
public sealed interface Dispatcher extends CoroutineContext.Element, Executor
        permits CloseableDispatcher, BaseDispatcher {
    /** Finds the dispatcher in a context. */
    Key<Dispatcher> KEY = new Key<>("Dispatcher");

    /**
     * A new dispatcher that runs at most this many coroutines at once, first come first served, within the limits of
     * this one. It bounds how many <em>run</em>: a coroutine in a Weft wait does not count.
     *
     * @throws IllegalArgumentException if {@code parallelism} is below 1
     * @throws UnsupportedOperationException on {@link Dispatchers#UNCONFINED}
     */
    Dispatcher limitedParallelism(int parallelism);

    /** Runs the task on this dispatcher, as a coroutine of the {@linkplain CoroutineScope#global global scope}. */
    @Override
    void execute(Runnable task);

    @Override
    default Key<Dispatcher> key() {
        return KEY;
    }
}
