package dev.weft.internal.kernel.runner;

import dev.weft.Job;
import dev.weft.internal.kernel.job.JobNode;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a job's body is doing, for any thread to read while it runs. Nothing can be changed through it. */
@SuppressWarnings("ReferenceEquality")
public record JobView(JobNode job) {
    /** Whether its outcome is final. */
    public boolean hasEnded() {
        return job.is(JobNode.SEALED);
    }

    public boolean hasStarted() {
        return job.is(JobNode.STARTED);
    }

    /** Whether only its children are left. */
    public boolean isBodyDone() {
        return job.is(JobNode.BODY_DONE);
    }

    /** Whether there is no body that runs or queues: it is lazy, or somebody else ends it. */
    public boolean isPassive() {
        return job.isPassive();
    }

    /** Whether it is a coroutine or a scope function. */
    public boolean hasBody() {
        return !job.is(JobNode.BODILESS);
    }

    /** Whether its body has been started, has not ended, and is in no scope function. */
    public boolean isInnermostBody() {
        return job.inner() == null && !isBodyDone() && !isPassive();
    }

    /** The thread that its body has to itself; {@code null} if the body is not running, or shares a bound thread. */
    public @Nullable Thread thread() {
        return CoroutineRunner.of(job) instanceof ThreadRunner runner ? runner.thread : null;
    }

    /** The scope function that its body is in. */
    public @Nullable JobNode inner() {
        return job.inner();
    }

    /** The job whose stack it shares, if it is a scope function's. */
    public @Nullable JobView caller() {
        return job.sharesCallersStack() && job.parent() instanceof JobNode outer ? new JobView(outer) : null;
    }

    /** Where its body is; {@code null} before the body begins and after it ends. */
    public @Nullable Stack stack() {
        CoroutineRunner runner = CoroutineRunner.of(job);
        if (runner == null) {
            return null;
        }
        var stack = new Stack(runner.stackTrace(), runner.thread.getState() != Thread.State.RUNNABLE);
        return CoroutineRunner.of(job) == runner
                ? stack
                : null; // or the frames may be those of the thread's next coroutine
    }

    /** The wait that its own body is in, if nothing has ended that yet. */
    public @Nullable Wait currentWait() {
        CoroutineRunner runner = CoroutineRunner.of(job);
        Waiter waiter = runner == null ? null : runner.waiter();
        // In this order: a wait that lasts until the last check cannot belong to a job that came or went meanwhile.
        return waiter != null && job.inner() == null && CoroutineRunner.of(job) == runner && waiter.isWaiting()
                ? new Wait(waiter)
                : null;
    }

    /**
     * A body's stack at one moment.
     *
     * @param frames innermost first
     * @param blocked whether its thread was not runnable
     */
    public record Stack(List<StackTraceElement> frames, boolean blocked) {}

    /** One wait. Two are equal if they are the same wait. */
    public static final class Wait {
        private final Waiter waiter;

        private Wait(Waiter waiter) {
            this.waiter = waiter;
        }

        /** See {@link Waiter#describe}. */
        public String describe() {
            return waiter.describe();
        }

        /** See {@link Waiter#awaitedJobs}. */
        public List<Job> awaitedJobs() {
            return List.copyOf(waiter.awaitedJobs());
        }

        /** See {@link Waiter#awaitedLock}. */
        public @Nullable HeldLock awaitedLock() {
            return waiter.awaitedLock();
        }

        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Wait that && waiter == that.waiter;
        }

        @Override
        public int hashCode() {
            return System.identityHashCode(waiter);
        }
    }
}
