package dev.weft.internal.waits;

import dev.weft.CompletableDeferred;
import dev.weft.Deferred;
import dev.weft.internal.kernel.AwaiterFrames;
import dev.weft.internal.kernel.CallbackWait;
import dev.weft.internal.kernel.Failures;
import dev.weft.internal.kernel.ManualJob;
import dev.weft.internal.kernel.Strand;
import dev.weft.internal.util.Arguments;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/** Waits for a {@link CompletionStage}. */
@SuppressWarnings("FutureReturnValueIgnored") // the stages that whenComplete makes say nothing new
public final class Futures {
    private Futures() {}

    public static <T extends @Nullable Object> T await(CompletionStage<T> stage) {
        if (!Strand.isCallerActive()) {
            cancel(stage);
        }
        try {
            return Futures.<T>suspendOn(stage);
        } catch (RuntimeException failure) {
            if (!(failure instanceof CancellationException)) {
                AwaiterFrames.add(Failures.original(failure));
            }
            throw failure;
        }
    }

    private static <T extends @Nullable Object> T suspendOn(CompletionStage<T> stage) {
        return CallbackWait.<T, RuntimeException>suspend(continuation -> {
            continuation.invokeOnCancellation(() -> cancel(stage));
            stage.whenComplete((value, failure) -> {
                if (failure == null) {
                    continuation.resume(value);
                } else {
                    continuation.resumeWithException(unwrap(failure));
                }
            });
        });
    }

    public static <T extends @Nullable Object> Deferred<T> toDeferred(CompletionStage<? extends T> stage) {
        CompletableDeferred<T> deferred = ManualJob.<T>valued();
        Arguments.notNull(stage, "stage").whenComplete((value, failure) -> {
            if (failure == null) {
                deferred.complete(value);
            } else if (unwrap(failure) instanceof CancellationException) {
                deferred.cancel();
            } else {
                deferred.completeExceptionally(unwrap(failure));
            }
        });
        deferred.invokeOnCompletion(cause -> {
            if (cause != null) {
                cancel(stage);
            }
        });
        return deferred;
    }

    private static Throwable unwrap(Throwable failure) {
        return failure instanceof CompletionException && failure.getCause() != null ? failure.getCause() : failure;
    }

    private static void cancel(CompletionStage<?> stage) {
        try {
            (stage instanceof Future<?> future ? future : stage.toCompletableFuture()).cancel(true);
        } catch (UnsupportedOperationException readOnly) {
            // Its owner does not let others cancel it.
        }
    }
}
