package dev.weft;

import static dev.weft.internal.util.Arguments.notNull;

import dev.weft.internal.bound.BoundDispatcher;
import dev.weft.internal.bound.MainDispatcher;
import dev.weft.internal.bound.SingleThreadDispatcher;
import dev.weft.internal.dispatch.ExecutorDispatcher;
import dev.weft.internal.dispatch.LimitedDispatcher;
import dev.weft.internal.dispatch.UnconfinedDispatcher;
import dev.weft.internal.dispatch.UnlimitedDispatcher;
import dev.weft.internal.engine.Scheduler;
import java.util.concurrent.Executor;

/**
 * The dispatchers.
 *
 * <p>On most of them a coroutine has a virtual thread to itself from start to end, and the dispatcher only decides when
 * it may run. The <em>thread-bound</em> ones ({@link #main}, {@link #newSingleThread} and {@link #boundTo}) run code on
 * one particular thread. A coroutine there is never interrupted, cannot wait inside {@code synchronized}, and can wait
 * at all only with the flag that {@link #isTuned} names.
 */
public final class Dispatchers {
    /** Runs any number of coroutines in parallel. Blocking calls are fine here. */
    public static final Dispatcher DEFAULT = UnlimitedDispatcher.DEFAULT;

    /** As {@link #DEFAULT}; it tells the reader that the code blocks. */
    public static final Dispatcher IO = UnlimitedDispatcher.IO;

    /**
     * Whoever starts or resumes a coroutine here waits for its next suspension; only a timer does not. Coroutines that
     * an unconfined one starts or resumes queue behind it, so nothing recurses.
     */
    public static final Dispatcher UNCONFINED = UnconfinedDispatcher.INSTANCE;

    private Dispatchers() {}

    /**
     * The dispatcher of the UI thread: that of {@code weft-swing} or {@code weft-javafx}, or in a test a stand-in.
     *
     * @throws IllegalStateException unless exactly one UI toolkit module of Weft is present
     */
    public static Dispatcher main() {
        return MainDispatcher.find();
    }

    /** A new dispatcher with one turn, handed out first come first served. It holds no thread and needs no closing. */
    public static Dispatcher serial(String name) {
        return new LimitedDispatcher(notNull(name, "name"), 1);
    }

    /**
     * A dispatcher that occupies one task of the executor for each turn, so coroutines share the executor's limits
     * with its other tasks. The code itself runs on the coroutine's virtual thread; see {@link #boundTo} otherwise.
     *
     * <p>If the executor rejects a turn or shuts down, the coroutine fails with a
     * {@link java.util.concurrent.RejectedExecutionException} and cleans up without one. The executor must not drop
     * tasks silently.
     */
    public static Dispatcher from(Executor executor) {
        return notNull(executor, "executor") instanceof Dispatcher dispatcher
                ? dispatcher
                : new ExecutorDispatcher(executor);
    }

    /**
     * A thread-bound dispatcher for an executor that runs all its tasks on one thread, such as an event loop.
     *
     * <p>A waiting coroutine can go on only on that thread. If the executor rejects it, shuts down or changes threads,
     * the coroutine fails and <em>its {@code finally} blocks cannot run</em>: end the coroutines before the executor.
     */
    public static Dispatcher boundTo(Executor executor) {
        return BoundDispatcher.of(notNull(executor, "executor"));
    }

    /** A thread-bound dispatcher with a new daemon platform thread of this name. */
    public static CloseableDispatcher newSingleThread(String name) {
        return SingleThreadDispatcher.create(notNull(name, "name"));
    }

    /**
     * Whether coroutines run on Weft's tuned scheduler and not on the JDK's. The JVM flag
     * {@code --add-opens java.base/java.lang=ALL-UNNAMED} ({@code =dev.weft} on the module path) turns it on.
     */
    public static boolean isTuned() {
        return Scheduler.IS_TUNED;
    }
}
