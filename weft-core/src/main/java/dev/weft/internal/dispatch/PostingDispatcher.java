package dev.weft.internal.dispatch;

import dev.weft.internal.engine.Workers;
import dev.weft.internal.kernel.job.Failures;
import dev.weft.internal.kernel.turn.Ready;
import dev.weft.internal.time.SystemClock;
import dev.weft.internal.time.Timer;
import java.util.Deque;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * Posts one task to an executor for each turn. The queue is kept here and the tasks are all alike, so the order holds
 * whichever thread posts, and nothing is lost with a task that {@code shutdownNow} throws away.
 */
public abstract class PostingDispatcher extends LaunchingDispatcher {
    private static final long WATCH_NANOS = 100_000_000;

    protected final Deque<Ready> queue = new ConcurrentLinkedDeque<>();

    private final Executor executor;
    private final Runnable task = this::serveNext;
    private final @Nullable Watchdog watchdog;

    /** An executor that can end without a word, and drop the tasks that it has taken. */
    public interface EndingExecutor extends Executor {
        /** Whether it is never going to run another task. */
        boolean hasEnded();
    }

    protected PostingDispatcher(String name, Executor executor) {
        super(name);
        this.executor = executor;
        this.watchdog =
                executor instanceof ExecutorService || executor instanceof EndingExecutor ? new Watchdog() : null;
    }

    /** Runs one turn, in a task of the executor. */
    protected abstract void serve(Ready ready);

    /** Ends something that is never going to get its turn. */
    protected abstract void refuse(Ready ready, RejectedExecutionException cause);

    @Override
    public void dispatch(Ready ready) {
        queue.addLast(ready);
        post();
    }

    @Override
    public final boolean isSerial() {
        return true;
    }

    @Override
    public boolean needsItsThreads() {
        return true;
    }

    protected final boolean serveNext() {
        Ready ready = queue.pollFirst();
        if (ready != null) {
            serve(ready);
        }
        return ready != null;
    }

    protected void post() {
        if (SystemClock.isTimerThread()) {
            Workers.execute(this::post); // an executor is user code
            return;
        }
        try {
            executor.execute(task);
        } catch (Throwable refusal) {
            Ready newest = queue.pollLast();
            if (newest != null) {
                refuse(newest, rejection("its executor rejected the task", refusal));
            } else if (!(refusal instanceof RejectedExecutionException)) {
                Failures.report(null, refusal); // every turn has been served, so no coroutine is left to fail with it
            }
        }
        if (watchdog != null) {
            watchdog.arm();
        }
    }

    final boolean isShutDown() {
        return executor instanceof ExecutorService service ? service.isShutdown() : hasEnded();
    }

    private boolean hasEnded() {
        return executor instanceof ExecutorService service
                ? service.isTerminated()
                : executor instanceof EndingExecutor ending && ending.hasEnded();
    }

    protected final RejectedExecutionException rejection(String why, @Nullable Throwable cause) {
        return new RejectedExecutionException(
                "A coroutine cannot go on in " + this + " because " + why
                        + ". Let the coroutines end before their executor does, and give it room for them",
                cause);
    }

    /** An executor tells nobody that it has terminated, so this looks now and then while anything is queued. */
    private final class Watchdog extends Timer {
        private final AtomicBoolean armed = new AtomicBoolean();

        void arm() {
            if (!armed.get() && !queue.isEmpty() && armed.compareAndSet(false, true)) {
                SystemClock.INSTANCE.schedule(this, SystemClock.INSTANCE.deadlineAfter(WATCH_NANOS));
            }
        }

        @Override
        public void fire() {
            Workers.execute(this::look);
        }

        private void look() {
            if (hasEnded()) {
                for (Ready ready = queue.pollFirst(); ready != null; ready = queue.pollFirst()) {
                    refuse(ready, rejection("its executor has shut down", null));
                }
            }
            armed.set(false);
            arm();
        }
    }
}
