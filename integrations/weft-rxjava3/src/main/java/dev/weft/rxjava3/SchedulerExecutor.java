package dev.weft.rxjava3;

import io.reactivex.rxjava3.core.Scheduler;
import io.reactivex.rxjava3.disposables.Disposable;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicBoolean;

/** A scheduler refuses a task by disposing of it. That has to become an exception, or a coroutine waits for ever. */
record SchedulerExecutor(Scheduler scheduler) implements Executor {
    @Override
    public void execute(Runnable task) {
        var claimed = new AtomicBoolean();
        Disposable scheduled = scheduler.scheduleDirect(() -> {
            if (!claimed.getAndSet(true)) {
                task.run();
            }
        });
        if (scheduled.isDisposed() && !claimed.getAndSet(true)) { // a task that has run counts as disposed too
            throw new RejectedExecutionException("The scheduler has shut down: " + scheduler);
        }
    }
}
