package dev.weft.internal.engine;

import dev.weft.internal.util.Daemons;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedTransferQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * Platform threads for what a cancellation sets off and may block. They
 * need no carrier, as every carrier may be held by the very calls that they are to end.
 *
 * <p>While tasks are queued there is always a thread that is busy with none, so a task that blocks holds up no other. A
 * submitter queues its task and then reads the count of such threads; a thread lowers it and then reads the queue.
 */
public final class CancellerThreads {
    /** Sends interrupts. It runs no hook, so that no interrupt waits behind one. */
    static final CancellerThreads INTERRUPTS = new CancellerThreads("weft-canceller");

    /** Runs the hooks that users give to {@code onCancel} and the like. */
    public static final CancellerThreads HOOKS = new CancellerThreads("weft-cancel-hook");

    /** When this many are blocked, workers take over. */
    private static final int MAX_THREADS = 256;

    private static final long KEEP_ALIVE_MILLIS = 200;

    private final String threadName;
    private final BlockingQueue<Task> queue = new LinkedTransferQueue<>();
    private final AtomicInteger free = new AtomicInteger();
    private final AtomicInteger alive = new AtomicInteger();

    private interface Task {
        /** Returns whether the thread is still clean enough for another task. */
        boolean run();
    }

    private CancellerThreads(String threadName) {
        this.threadName = threadName;
    }

    /** Runs a task that leaves nothing behind on its thread. */
    void execute(Runnable task) {
        submit(() -> {
            task.run();
            return true;
        });
    }

    /**
     * Runs a user's code. Its thread ends afterwards, and with it whatever the code has left there. A new thread for
     * each would keep the queue waiting for seconds behind thousands, so in a burst a worker may get there first.
     */
    public void executeAlone(Runnable task) {
        var untaken = new AtomicReference<@Nullable Runnable>(task);
        Task once = () -> {
            Runnable taken = untaken.getAndSet(null);
            if (taken != null) {
                taken.run();
            }
            return taken == null;
        };
        boolean burst = !queue.isEmpty();
        submit(once);
        if (burst) {
            Workers.execute(once::run);
        }
    }

    private void submit(Task task) {
        queue.add(task);
        ensureFreeThread();
    }

    private void ensureFreeThread() {
        if (!queue.isEmpty() && free.compareAndSet(0, 1) && !startThread()) {
            Workers.start(() -> {
                serve();
                return null;
            });
        }
    }

    private boolean startThread() {
        try {
            if (alive.incrementAndGet() <= MAX_THREADS) {
                Daemons.create(threadName, this::serveAndEnd).start();
                return true;
            }
        } catch (OutOfMemoryError noMoreThreads) {
            // A virtual thread will have to do.
        }
        alive.decrementAndGet();
        return false;
    }

    private void serveAndEnd() {
        try {
            serve();
        } finally {
            alive.decrementAndGet();
        }
    }

    /** The calling thread counts as free on entry. */
    private void serve() {
        while (true) {
            Task task = poll();
            free.decrementAndGet();
            ensureFreeThread();
            if (task == null || !task.run()) {
                return;
            }
            free.incrementAndGet();
        }
    }

    private @Nullable Task poll() {
        try {
            return queue.poll(KEEP_ALIVE_MILLIS, TimeUnit.MILLISECONDS);
        } catch (InterruptedException stray) {
            return null;
        }
    }
}
