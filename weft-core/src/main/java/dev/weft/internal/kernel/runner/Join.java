package dev.weft.internal.kernel.runner;

import dev.weft.CancelledError;
import dev.weft.internal.kernel.job.Failures;
import dev.weft.internal.kernel.job.JobNode;
import dev.weft.internal.kernel.job.Listener;
import java.util.List;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;

/** A wait for a job to complete. */
public final class Join extends Waiter {
    private final JobNode target;
    private final Listener listener = new Listener() {
        @Override
        protected void onCompleted(JobNode job) {
            complete(job);
        }
    };

    private Join(@Nullable CoroutineRunner runner, JobNode target) {
        super(runner);
        this.target = target;
    }

    static void await(JobNode job) {
        job.start();
        CoroutineRunner runner = CoroutineRunner.checkActive();
        if (!job.isCompleted()) {
            var join = new Join(runner, job);
            if (job.addListener(join.listener)) {
                join.await();
                join.ensureActive();
            }
        }
    }

    /** Waits for the scope function that the runner is in. The caller has found no obstacle. */
    public static void awaitScope(CoroutineRunner runner, JobNode scope) {
        var join = new Join(runner, scope);
        if (scope.addListener(join.listener)) {
            join.awaitUncancellably();
        }
    }

    /** Waits for the job, and gives its result. */
    @SuppressWarnings("TypeParameterUnusedInFormals") // the caller knows the job's type
    public static <T extends @Nullable Object> T awaitResult(JobNode job) {
        try {
            await(job);
        } catch (CancelledError cancelled) {
            AwaiterFrames.addForAwait(job); // its failure may be what cancelled the caller, whose scope will throw it
            throw cancelled;
        }
        return Join.<T>result(job);
    }

    /** What a completed job gives to a caller who has waited for its result. */
    @SuppressWarnings("TypeParameterUnusedInFormals") // the caller knows the job's type
    public static <T extends @Nullable Object> T result(JobNode job) {
        if (job.isCancelled()) {
            AwaiterFrames.addForAwait(job);
            CoroutineRunner.ensureNotDoomed();
        }
        return Join.<T>resultNow(job);
    }

    /** As {@link #result}, whatever the state of the caller. */
    @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals", "NullAway"}) // the caller knows the job's type
    public static <T extends @Nullable Object> T resultNow(JobNode job) {
        if (failureNow(job) instanceof Throwable failure) {
            throw Failures.unchecked(failure);
        }
        return (T) job.value();
    }

    /** Why a completed job has no result; {@code null} if it has one. */
    public static @Nullable Throwable failureNow(JobNode job) {
        if (!job.isCompleted()) {
            throw new IllegalStateException(job + " has not ended yet. Ask isCompleted() first, or use await()");
        }
        if (!job.isCancelled()) {
            return null;
        }
        if (job.failure() instanceof Throwable failure) {
            job.markFailureSeen();
            return failure;
        }
        return new CancellationException("The awaited " + job + " has no result, because " + job.reason());
    }

    @Override
    protected void withdraw() {
        target.removeListener(listener);
    }

    @Override
    protected String describe() {
        return target.label() + " to complete";
    }

    @Override
    protected List<JobNode> awaitedJobs() {
        return List.of(target);
    }
}
