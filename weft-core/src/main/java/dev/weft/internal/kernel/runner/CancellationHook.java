package dev.weft.internal.kernel.runner;

import dev.weft.Action;
import dev.weft.internal.engine.HookThreads;
import dev.weft.internal.engine.Latch;
import dev.weft.internal.kernel.job.Failures;
import dev.weft.internal.kernel.job.JobNode;

/** One run of a user's hook, on another thread than the body that it is to stop. */
public final class CancellationHook {
    private final JobNode job;
    private final Thread owner;
    private final Action<?> action;
    private final Latch ended;

    /** The owner is the thread of the job's body. */
    public CancellationHook(JobNode job, Thread owner, Action<?> action) {
        this.job = job;
        this.owner = owner;
        this.action = action;
        this.ended = new Latch(owner);
    }

    public void start() {
        HookThreads.execute(this::run);
    }

    /** The owner keeps its turn meanwhile, as it did in the call that the hook ends. So a virtual clock stands still. */
    public void awaitEnd() {
        ended.pass();
    }

    private void run() {
        try {
            Thread.currentThread().setContextClassLoader(owner.getContextClassLoader());
            action.run();
        } catch (Throwable failure) {
            Failures.report(job, failure);
        } finally {
            ended.open();
        }
    }
}
