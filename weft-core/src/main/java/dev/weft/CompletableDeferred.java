package dev.weft;

import dev.weft.annotation.CheckReturnValue;
import dev.weft.internal.kernel.scope.ManualJob;
import org.jspecify.annotations.Nullable;

/**
 * A result that somebody supplies by hand, from any thread.
 *
 * @param <T> the result
 */
public sealed interface CompletableDeferred<T extends @Nullable Object> extends Deferred<T> permits ManualJob.Valued {
    /** Makes one with no parent. */
    @CheckReturnValue
    static <T extends @Nullable Object> CompletableDeferred<T> create() {
        return ManualJob.valued();
    }

    /** Makes one that the parent waits for, is failed by, and cancels along with itself. */
    @CheckReturnValue
    static <T extends @Nullable Object> CompletableDeferred<T> create(Job parent) {
        return ManualJob.valued(parent);
    }

    /** Makes one that has this result already. */
    @CheckReturnValue
    static <T extends @Nullable Object> CompletableDeferred<T> of(T value) {
        CompletableDeferred<T> deferred = CompletableDeferred.<T>create();
        deferred.complete(value);
        return deferred;
    }

    /** Supplies the result. Returns false if it had been completed, failed or cancelled. */
    boolean complete(T value);

    /** Fails it. Returns false, and leaves the failure with the caller, if its outcome was settled already. */
    boolean completeExceptionally(Throwable failure);
}
