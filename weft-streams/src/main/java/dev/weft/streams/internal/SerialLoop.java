package dev.weft.streams.internal;

import dev.weft.internal.util.RingQueue;
import dev.weft.internal.util.SpinLock;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Runs tasks one at a time, in order, with no thread of its own: whoever finds it free runs its own task and then those
 * that arrive meanwhile, from callbacks or from other threads. Every publisher serialises its signals with one.
 *
 * <p>A task that throws does not stop the loop. The exception is thrown when the queue is empty, at whoever ran it.
 */
@SuppressWarnings("ReferenceEquality")
public class SerialLoop extends SpinLock {
    private boolean busy;
    private @Nullable RingQueue<Runnable> queue;

    // Confined to whoever runs the loop.
    private long runnerId;
    private @Nullable Throwable bug;

    public void execute(Runnable task) {
        boolean entered;
        lock();
        try {
            entered = enterLocked();
            if (!entered) {
                queueLocked(task);
            }
        } finally {
            unlock();
        }
        if (entered) {
            run(task);
            leave();
        }
    }

    /** Takes the loop if it is free, so that a hot path needs no task object. {@link #leave} must follow. */
    public boolean tryEnter() {
        lock();
        boolean entered = enterLocked();
        unlock();
        return entered;
    }

    /** As {@link #tryEnter}, for a caller that holds the lock. */
    public final boolean enterLocked() {
        if (busy) {
            return false;
        }
        busy = true;
        runnerId = Thread.currentThread().threadId();
        return true;
    }

    public final void queueLocked(Runnable task) {
        queue = queue == null ? new RingQueue<>() : queue;
        queue.add(task);
    }

    /** Runs what has been queued, and frees the loop. */
    public final void leave() {
        while (true) {
            Runnable next = null;
            Throwable thrown = bug;
            lock();
            if (queue != null && !queue.isEmpty()) {
                next = queue.remove();
            } else {
                bug = null;
                runnerId = 0;
                busy = false;
            }
            unlock();
            if (next == null) {
                CallbackErrors.throwIfAny(thrown);
                return;
            }
            run(next);
        }
    }

    /** Runs a step inside the loop, and holds back what it throws. */
    public final void run(Runnable task) {
        try {
            task.run();
        } catch (Throwable thrown) {
            holdBack(thrown);
        }
    }

    /** Keeps an exception for {@link #leave} to throw. */
    public final void holdBack(Throwable thrown) {
        bug = CallbackErrors.add(bug, thrown);
    }

    /** Whether the caller is inside this loop, so that nothing it queues can run until it returns. */
    public final boolean isRunByCaller() {
        return runnerId == Thread.currentThread().threadId();
    }

    /** A loop that always runs on an executor. */
    public static final class OnExecutor extends SerialLoop {
        private final Executor executor;

        /** Runs in the loop, on the calling thread, if the executor refuses. */
        public Consumer<RuntimeException> onRefusal = CallbackErrors::throwIfAny;

        public OnExecutor(Executor executor) {
            this.executor = executor;
        }

        @Override
        public boolean tryEnter() {
            return false;
        }

        @Override
        public void execute(Runnable task) {
            boolean entered;
            lock();
            try {
                queueLocked(task);
                entered = enterLocked();
                super.runnerId = 0;
            } finally {
                unlock();
            }
            if (entered) {
                post();
            }
        }

        private void post() {
            var began = new AtomicBoolean();
            try {
                executor.execute(() -> {
                    began.set(true);
                    leave();
                });
            } catch (RuntimeException thrown) {
                if (began.get()) {
                    throw thrown; // a subscriber's, through an executor that runs tasks in place
                }
                run(() -> onRefusal.accept(thrown));
                leave();
            }
        }
    }
}
