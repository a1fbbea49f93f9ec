package dev.weft.internal.dispatch;

import dev.weft.Dispatcher;
import dev.weft.internal.kernel.job.JobNode;
import dev.weft.internal.kernel.job.Propagation;
import dev.weft.internal.kernel.runner.HandoffTurn;
import dev.weft.internal.kernel.turn.Ready;
import dev.weft.internal.kernel.turn.Turn;
import java.util.concurrent.Executor;
import java.util.concurrent.ForkJoinWorkerThread;
import java.util.concurrent.RejectedExecutionException;
import org.jspecify.annotations.Nullable;

/** Each turn occupies one task of an executor, which stands still while the coroutine runs on its own thread. */
public final class ExecutorDispatcher extends PostingDispatcher {
    public ExecutorDispatcher(Executor executor) {
        super("from(" + executor.getClass().getSimpleName() + ")", executor);
    }

    @Override
    public Dispatcher limitedParallelism(int parallelism) {
        return StackedDispatcher.limit(this, parallelism);
    }

    @Override
    protected void serve(Ready ready) {
        if (HandoffTurn.callerHoldsUp(ready)) {
            ready.grant(() -> {}); // an executor that runs tasks on the calling thread
            return;
        }
        var job = (JobNode) ready.job();
        var handoff = new HandoffTurn() {
            private @Nullable ManagedBlocking managed;

            @Override
            protected void block() {
                if (job != null && Thread.currentThread() instanceof ForkJoinWorkerThread poolThread) {
                    managed = managed != null ? managed : new ManagedBlocking(poolThread.getPool(), job, this);
                    managed.park();
                } else {
                    super.block();
                }
            }

            @Override
            protected void onInterrupt() {
                if (isShutDown()) {
                    Propagation.evict(job, rejection("its executor has shut down", null));
                }
            }
        };
        ready.grant(handoff);
        handoff.pass();
    }

    @Override
    protected void refuse(Ready ready, RejectedExecutionException cause) {
        Propagation.evict((JobNode) ready.job(), cause);
        ready.grant(Turn.FREE);
    }
}
