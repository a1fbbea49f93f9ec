package dev.weft.internal.engine;

import dev.weft.internal.util.Daemons;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedTransferQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * Platform threads for what a cancellation sets off and may block: interrupts, and the hooks of {@code onCancel}. They
 * need no carrier, as every carrier may be held by the very calls that they are to end.
 *
 * <p>While tasks are queued there is always a thread that is busy with none, so a task that blocks holds up no other. A
 * submitter queues its task and then reads the count of such threads; a thread lowers it and then reads the queue.
 */
public final class CancellerThreads {
    /** When this many are blocked, workers take over. */
    private static final int MAX_THREADS = 256;

    private static final long KEEP_ALIVE_MILLIS = 200;

    private static final BlockingQueue<Task> QUEUE = new LinkedTransferQueue<>();
    private static final AtomicInteger FREE = new AtomicInteger();
    private static final AtomicInteger ALIVE = new AtomicInteger();

    private interface Task {
        /** Returns whether the thread is still clean enough for another task. */
        boolean run();
    }

    private CancellerThreads() {}

    /** Runs a task that leaves nothing behind on its thread. */
    static void execute(Runnable task) {
        submit(() -> {
            task.run();
            return true;
        });
    }

    /**
     * Runs a user's code. Its thread ends afterwards, and with it whatever the code has left there. A new thread for
     * each would keep the queue waiting for seconds behind thousands, so in a burst a worker may get there first.
     */
    public static void executeAlone(Runnable task) {
        var untaken = new AtomicReference<@Nullable Runnable>(task);
        Task once = () -> {
            Runnable taken = untaken.getAndSet(null);
            if (taken != null) {
                taken.run();
            }
            return taken == null;
        };
        boolean burst = !QUEUE.isEmpty();
        submit(once);
        if (burst) {
            Workers.execute(once::run);
        }
    }

    private static void submit(Task task) {
        QUEUE.add(task);
        ensureFreeThread();
    }

    private static void ensureFreeThread() {
        if (!QUEUE.isEmpty() && FREE.compareAndSet(0, 1) && !startThread()) {
            Workers.start(() -> {
                serve();
                return null;
            });
        }
    }

    private static boolean startThread() {
        try {
            if (ALIVE.incrementAndGet() <= MAX_THREADS) {
                Daemons.create("weft-canceller", CancellerThreads::serveAndEnd).start();
                return true;
            }
        } catch (OutOfMemoryError noMoreThreads) {
            // A virtual thread will have to do.
        }
        ALIVE.decrementAndGet();
        return false;
    }

    private static void serveAndEnd() {
        try {
            serve();
        } finally {
            ALIVE.decrementAndGet();
        }
    }

    /** The calling thread counts as free on entry. */
    private static void serve() {
        while (true) {
            Task task = poll();
            FREE.decrementAndGet();
            ensureFreeThread();
            if (task == null || !task.run()) {
                return;
            }
            FREE.incrementAndGet();
        }
    }

    private static @Nullable Task poll() {
        try {
            return QUEUE.poll(KEEP_ALIVE_MILLIS, TimeUnit.MILLISECONDS);
        } catch (InterruptedException stray) {
            return null;
        }
    }
}
