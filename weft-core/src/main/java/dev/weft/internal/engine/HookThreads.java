package dev.weft.internal.engine;

import dev.weft.internal.util.Daemons;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Runs the hooks that a cancellation sets off, such as those of {@code onCancel}. Each has a clean thread, and may block.
 *
 * <p>That is a new platform thread, as every carrier may be held by the very calls that the hooks are to end. In a burst
 * it is a worker, and each of those starts the next, so that other coroutines never queue behind more than one. Platform
 * threads step in if that chain stands still.
 */
public final class HookThreads {
    /** With this many running, further hooks count as a burst. */
    private static final int FEW_THREADS = 8;

    private static final int MAX_THREADS = 256;

    private static final Queue<Runnable> QUEUE = new ConcurrentLinkedQueue<>();
    private static final AtomicInteger THREADS = new AtomicInteger();
    private static final StallWatch WATCH = new StallWatch(QUEUE, () -> startThread(MAX_THREADS));

    /** A submitter queues its hook and then reads this; the worker clears it and then reads the queue. */
    private static final AtomicBoolean WORKER_ON_ITS_WAY = new AtomicBoolean();

    private HookThreads() {}

    public static void execute(Runnable hook) {
        boolean burst = !QUEUE.isEmpty();
        QUEUE.add(hook);
        if (burst || !startThread(FEW_THREADS)) {
            sendWorker();
            WATCH.watch();
        }
    }

    private static boolean startThread(int limit) {
        try {
            if (THREADS.incrementAndGet() <= limit) {
                Daemons.create("weft-cancel-hook", HookThreads::runOnThread).start();
                return true;
            }
        } catch (OutOfMemoryError noMoreThreads) {
            // A worker will have to do.
        }
        THREADS.decrementAndGet();
        return false;
    }

    private static void runOnThread() {
        try {
            if (QUEUE.poll() instanceof Runnable hook) {
                hook.run();
            }
        } finally {
            THREADS.decrementAndGet();
        }
    }

    private static void sendWorker() {
        if (!QUEUE.isEmpty() && !WORKER_ON_ITS_WAY.getAndSet(true)) {
            Workers.execute(() -> {
                Runnable hook = QUEUE.poll();
                WORKER_ON_ITS_WAY.set(false);
                sendWorker();
                if (hook != null) {
                    hook.run();
                }
            });
        }
    }
}
