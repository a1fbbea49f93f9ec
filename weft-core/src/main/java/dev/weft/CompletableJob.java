package dev.weft;

import dev.weft.internal.kernel.scope.ManualJob;

/** A job with no body, which ends when somebody says so. */
public sealed interface CompletableJob extends Job permits ManualJob.Plain {
    /** Makes one with no parent. */
    static CompletableJob create() {
        return ManualJob.plain();
    }

    /** Makes one that the parent waits for, is failed by, and cancels along with itself. */
    static CompletableJob create(Job parent) {
        return ManualJob.plain(parent);
    }

    /** Completes the job once its children have. Returns false if it had been completed, failed or cancelled. */
    boolean complete();

    /** Fails the job. Returns false, and leaves the failure with the caller, if its outcome was settled already. */
    boolean completeExceptionally(Throwable failure);
}
