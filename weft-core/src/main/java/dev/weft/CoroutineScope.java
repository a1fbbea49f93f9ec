package dev.weft;

import dev.weft.annotation.CheckReturnValue;
import dev.weft.internal.kernel.scope.JobScope;
import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * A place to launch coroutines from anywhere: for objects with a lifecycle, and for callbacks. Its coroutines are
 * children of its job and inherit its context. What is launched after the scope has ended is cancelled at once.
 */
public sealed interface CoroutineScope extends Cancellable, AutoCloseable permits JobScope {
    /** A scope on {@link Dispatchers#DEFAULT} that ends when one of its coroutines fails. */
    static CoroutineScope create() {
        return create(CoroutineContext.empty());
    }

    /** A scope that ends when one of its coroutines fails. Without a dispatcher it uses {@link Dispatchers#DEFAULT}. */
    static CoroutineScope create(CoroutineContext context) {
        return JobScope.create(context, false);
    }

    /** A scope on {@link Dispatchers#DEFAULT} whose coroutines fail alone. */
    static CoroutineScope supervised() {
        return supervised(CoroutineContext.empty());
    }

    /** A scope whose coroutines fail alone. Without a dispatcher it uses {@link Dispatchers#DEFAULT}. */
    static CoroutineScope supervised(CoroutineContext context) {
        return JobScope.create(context, true);
    }

    /** A supervised scope on {@link Dispatchers#main}, for a user interface. */
    static CoroutineScope main() {
        return supervised(Dispatchers.main());
    }

    /**
     * The scope of coroutines with no parent. <strong>It is delicate:</strong> nobody waits for them, nobody cancels
     * them, and the JVM exits without them. One that hangs keeps its memory and resources for good. Use it only for
     * work that should last as long as the process. It has no job, and cannot be cancelled or closed.
     */
    static CoroutineScope global() {
        return JobScope.GLOBAL;
    }

    /**
     * The parent of the scope's coroutines.
     *
     * @throws IllegalStateException on the global scope
     */
    Job job();

    /** What the scope's coroutines inherit. */
    CoroutineContext context();

    /** Whether coroutines launched now would run. */
    boolean isActive();

    /** As {@link Coroutines#launch(Action)}, in this scope. */
    default Job launch(Action<?> body) {
        return launch(CoroutineContext.empty(), Start.DEFAULT, body);
    }

    /** As {@link Coroutines#launch(CoroutineContext, Action)}, in this scope. */
    default Job launch(CoroutineContext context, Action<?> body) {
        return launch(context, Start.DEFAULT, body);
    }

    /** As {@link Coroutines#launch(Start, Action)}, in this scope. */
    default Job launch(Start start, Action<?> body) {
        return launch(CoroutineContext.empty(), start, body);
    }

    /** As {@link Coroutines#launch(CoroutineContext, Start, Action)}, in this scope. */
    Job launch(CoroutineContext context, Start start, Action<?> body);

    /** As {@link Coroutines#launchDaemon(Action)}, in this scope. */
    default Job launchDaemon(Action<?> body) {
        return launchDaemon(CoroutineContext.empty(), body);
    }

    /** As {@link Coroutines#launchDaemon(CoroutineContext, Action)}, in this scope. */
    Job launchDaemon(CoroutineContext context, Action<?> body);

    /** As {@link Coroutines#async(Callable)}, in this scope. */
    @CheckReturnValue
    default <T extends @Nullable Object> Deferred<T> async(Callable<T> body) {
        return async(CoroutineContext.empty(), Start.DEFAULT, body);
    }

    /** As {@link Coroutines#async(CoroutineContext, Callable)}, in this scope. */
    @CheckReturnValue
    default <T extends @Nullable Object> Deferred<T> async(CoroutineContext context, Callable<T> body) {
        return async(context, Start.DEFAULT, body);
    }

    /** As {@link Coroutines#async(Start, Callable)}, in this scope. */
    @CheckReturnValue
    default <T extends @Nullable Object> Deferred<T> async(Start start, Callable<T> body) {
        return async(CoroutineContext.empty(), start, body);
    }

    /** As {@link Coroutines#async(CoroutineContext, Start, Callable)}, in this scope. */
    @CheckReturnValue
    <T extends @Nullable Object> Deferred<T> async(CoroutineContext context, Start start, Callable<T> body);

    /**
     * As {@link Coroutines#future(Callable)}, in this scope. Cancelling the scope cancels the future. A failure
     * completes the future, and also ends the scope unless it is supervised.
     */
    default <T extends @Nullable Object> CompletableFuture<T> future(Callable<T> body) {
        return future(CoroutineContext.empty(), body);
    }

    /** As {@link #future(Callable)}, with elements added to the scope's context. */
    default <T extends @Nullable Object> CompletableFuture<T> future(CoroutineContext context, Callable<T> body) {
        return async(context, body).asCompletableFuture();
    }

    /**
     * A scope inside this one, with these elements added to its context. It can be cancelled or closed alone, and is
     * cancelled with this scope. A failure in it ends it, and counts as that of one of this scope's coroutines.
     *
     * <p>This scope waits for what runs in the child, but an idle child does not keep it from ending.
     */
    CoroutineScope child(CoroutineContext context);

    /** As {@link #child}, but its coroutines fail alone. */
    CoroutineScope supervisedChild(CoroutineContext context);

    /**
     * Gives a failure that has nowhere else to go to the scope's {@link CoroutineExceptionHandler}; without one, to the
     * running test or the thread's uncaught-exception handler. It cancels nothing, and works even after the scope has
     * ended. This is for callbacks, such as that of a library which reports an error after its caller has left.
     */
    void reportFailure(Throwable failure);

    /**
     * Cancels the scope and its coroutines, without waiting for them.
     *
     * @throws IllegalStateException on the global scope
     */
    @Override
    void cancel();

    /** As {@link #cancel}, with a reason that shows as {@link Job#cancelBecause} describes. */
    default void cancelBecause(String reason) {
        job().cancelBecause(reason);
    }

    /**
     * Cancels the coroutines and child scopes that it has now, without waiting for them. The scope stays open.
     *
     * @throws IllegalStateException on the global scope
     */
    default void cancelChildren() {
        job().cancelChildren();
    }

    /**
     * Cancels the scope and waits until its coroutines have ended, even if the caller is cancelled or interrupted.
     *
     * @throws IllegalStateException on the global scope, or inside the scope, which would wait for itself
     */
    @Override
    void close();

    /**
     * Ends the scope gracefully. From now on, what is launched in it from outside is cancelled at once; its own
     * coroutines may still launch. This waits up to {@code grace} for them, cancels those that are left, and waits up to
     * {@code cleanup} for that. It does so even if the caller is cancelled or interrupted.
     *
     * <p>Daemons, and shared flows that have no subscriber, get no grace: they are cancelled when the rest has ended.
     *
     * @return whether all its coroutines have ended
     * @throws IllegalArgumentException if a duration is negative
     * @throws IllegalStateException on the global scope, or inside the scope, which would wait for itself
     */
    boolean shutdown(Duration grace, Duration cleanup);
}
