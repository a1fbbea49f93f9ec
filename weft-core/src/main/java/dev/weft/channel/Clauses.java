package dev.weft.channel;

import dev.weft.Task;
import dev.weft.ThrowingFunction;
import dev.weft.internal.kernel.job.JobNode;
import org.jspecify.annotations.Nullable;

/** The kinds of clause. */
final class Clauses {
    private Clauses() {}

    /** A send of {@code element}, or a receive. The handler gets the transfer with its outcome, and finishes it. */
    record OfChannel<T extends @Nullable Object, R extends @Nullable Object>(
            QueueChannel<T> channel,
            boolean sends,
            @Nullable T element,
            ThrowingFunction<Transfer<T>, ? extends R, ?> handler)
            implements Clause<R> {}

    record OfJob<R extends @Nullable Object>(JobNode job, Task<? extends R, ?> handler) implements Clause<R> {}

    /** A timeout; with no time at all it is ready at once, and as a {@code fallback} only when nothing else is. */
    record OfTime<R extends @Nullable Object>(long nanos, boolean fallback, Task<? extends R, ?> handler)
            implements Clause<R> {}
}
