package dev.weft.internal.waits;

import dev.weft.CompletableDeferred;
import dev.weft.Deferred;
import dev.weft.internal.kernel.job.CancellationEffects;
import dev.weft.internal.kernel.job.Environment;
import dev.weft.internal.kernel.job.Failures;
import dev.weft.internal.kernel.job.JobNode;
import dev.weft.internal.kernel.runner.AwaiterFrames;
import dev.weft.internal.kernel.runner.CallbackWait;
import dev.weft.internal.kernel.runner.CoroutineRunner;
import dev.weft.internal.kernel.scope.ManualJob;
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
        if (!CoroutineRunner.isCallerActive()) {
            cancel(stage, callerJob());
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
            JobNode job = callerJob();
            continuation.invokeOnCancellation(() -> cancel(stage, job));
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
        Environment.current().onCallback();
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
                cancel(stage, null);
            }
        });
        return deferred;
    }

    private static Throwable unwrap(Throwable failure) {
        return failure instanceof CompletionException && failure.getCause() != null ? failure.getCause() : failure;
    }

    private static @Nullable JobNode callerJob() {
        return CoroutineRunner.current() instanceof CoroutineRunner runner ? runner.scope() : null;
    }

    /**
     * If it is too late to stop the work, its failure goes to the job's handler. A stage that has ended keeps its
     * failure, and so does one that is read-only: others may be waiting for it.
     */
    private static void cancel(CompletionStage<?> stage, @Nullable JobNode job) {
        try {
            Future<?> future = stage instanceof Future<?> own ? own : stage.toCompletableFuture();
            if (!future.cancel(true) && !future.isDone()) {
                stage.whenComplete((_, failure) -> {
                    if (failure != null) {
                        CancellationEffects.reportUnlessAnswer(job, unwrap(failure));
                    }
                });
            }
        } catch (UnsupportedOperationException readOnly) {
            // Its owner does not let others cancel it.
        }
    }
}
