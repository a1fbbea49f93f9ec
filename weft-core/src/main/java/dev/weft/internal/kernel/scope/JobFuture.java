package dev.weft.internal.kernel.scope;

import dev.weft.internal.kernel.job.JobNode;
import dev.weft.internal.kernel.runner.Join;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** A job as a {@link CompletableFuture}. */
final class JobFuture {
    private JobFuture() {}

    @SuppressWarnings("FutureReturnValueIgnored") // the stage that whenComplete makes says nothing new
    static <T extends @Nullable Object> CompletableFuture<T> of(JobNode job) {
        var future = new CompletableFuture<T>();
        future.whenComplete((_, _) -> job.cancel());
        job.invokeOnCompletion(cause -> {
            if (cause == null) {
                future.complete(Join.<T>result(job));
            } else if (job.failure() == null) {
                future.cancel(false);
            } else {
                job.markFailureSeen();
                if (!future.completeExceptionally(cause)) {
                    job.reportUnlessTakenOver(); // the future was given up first, so nobody is going to ask
                }
            }
        });
        return future;
    }
}
