package dev.weft;

import dev.weft.annotation.CheckReturnValue;
import dev.weft.annotation.Waits;
import dev.weft.internal.kernel.job.JobNode;
import dev.weft.internal.kernel.runner.Join;
import dev.weft.internal.kernel.scope.AsyncCoroutine;
import dev.weft.internal.waits.Futures;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/**
 * A job with a result.
 *
 * @param <T> the result
 */
public sealed interface Deferred<T extends @Nullable Object> extends Job permits CompletableDeferred, AsyncCoroutine {
    /** A deferred that ends as the stage does. Cancelling it cancels the stage, if the stage allows that. */
    @CheckReturnValue
    static <T extends @Nullable Object> Deferred<T> from(CompletionStage<? extends T> stage) {
        return Futures.toDeferred(stage);
    }

    /**
     * Waits for the result, starting the job if it is lazy. If the job failed, this throws its failure.
     *
     * <p>If the caller is cancelled, the wait ends and the job goes on.
     *
     * @throws java.util.concurrent.CompletionException around a failure that is a checked exception
     * @throws java.util.concurrent.CancellationException if the job was cancelled and the caller was not
     */
    @Waits
    T await();

    /**
     * The result of a job that has ended, or what {@link #await} would throw for it. It never waits, and works in a
     * cancelled coroutine too.
     *
     * @throws IllegalStateException if the job has not ended
     */
    default T getCompleted() {
        return Join.<T>resultNow((JobNode) this);
    }

    /**
     * How a job has ended: {@code null} after success, the original failure after a failure, and a {@link
     * java.util.concurrent.CancellationException} after a cancellation. It never waits.
     *
     * @throws IllegalStateException if the job has not ended
     */
    default @Nullable Throwable getCompletionExceptionOrNull() {
        return Join.failureNow((JobNode) this);
    }

    /** A future that ends as this job does. Cancelling or completing the future cancels the job. */
    CompletableFuture<T> asCompletableFuture();
}
