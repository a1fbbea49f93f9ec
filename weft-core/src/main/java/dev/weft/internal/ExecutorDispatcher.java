package dev.weft.internal;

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
    void serve(Ready ready) {
        if (ready.isCaller()) {
            ready.grant(() -> {}); // an executor that runs tasks on the calling thread
            return;
        }
        JobNode job = ready.job();
        var loan = new Loan() {
            private @Nullable ManagedBlocking managed;

            @Override
            protected void block() {
                if (job != null && Thread.currentThread() instanceof ForkJoinWorkerThread lender) {
                    managed = managed != null ? managed : new ManagedBlocking(lender.getPool(), job, this);
                    managed.park();
                } else {
                    super.block();
                }
            }

            @Override
            protected void onInterrupt() {
                if (isShutDown()) {
                    evict(job, rejection("its executor has shut down", null));
                }
            }
        };
        ready.grant(loan);
        loan.pass();
    }

    @Override
    void refuse(Ready ready, RejectedExecutionException cause) {
        evict(ready.job(), cause);
        ready.grant(Turn.FREE);
    }
}
