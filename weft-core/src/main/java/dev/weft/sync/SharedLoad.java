package dev.weft.sync;

import dev.weft.CancelledError;
import dev.weft.CompletableDeferred;
import dev.weft.ContextPropagator;
import dev.weft.CoroutineScope;
import dev.weft.Coroutines;
import dev.weft.Job;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;

/**
 * A coroutine that works for several callers, and belongs to none of them. Its failure goes to them, not to its scope.
 *
 * @param <T> the result
 */
final class SharedLoad<T extends @Nullable Object> {
    private final CompletableDeferred<T> result = CompletableDeferred.create();

    /** The first caller sets it before it leaves, and the last reads it after all have. */
    private @Nullable Job job;

    /** {@code turnAway} runs before any caller gets the outcome, so that no later caller joins a load that is over. */
    void start(CoroutineScope scope, Callable<T> load, Runnable turnAway) {
        try {
            job = scope.launch(ContextPropagator.none(), () -> run(scope, load, turnAway));
            job.invokeOnCompletion(_ -> {
                turnAway.run();
                result.cancelBecause("the scope of the shared load has ended");
            });
        } catch (RuntimeException | Error unlaunched) {
            turnAway.run();
            result.completeExceptionally(unlaunched);
        }
    }

    private void run(CoroutineScope scope, Callable<T> load, Runnable turnAway) {
        try {
            T value = Coroutines.<T, Exception>coroutineScope(load::call);
            turnAway.run();
            result.complete(value);
        } catch (CancelledError cancellation) {
            throw cancellation;
        } catch (Throwable failure) {
            turnAway.run();
            if (!result.completeExceptionally(failure)) {
                scope.reportFailure(failure);
            }
        }
    }

    T await() {
        return result.await();
    }

    /** Called when the last caller has left. */
    void abandon() {
        if (job != null && !result.isCompleted()) {
            result.cancel();
            job.cancelBecause("all who waited for it have left");
        }
    }
}
