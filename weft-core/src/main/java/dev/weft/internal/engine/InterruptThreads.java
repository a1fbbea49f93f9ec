package dev.weft.internal.engine;

import dev.weft.internal.util.Daemons;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedTransferQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * Platform threads that send {@link Interrupt}s. They need no carrier, as every carrier may be held by the very calls
 * that they are to end. They run no hook, so no interrupt waits behind one.
 *
 * <p>One thread is enough until an interrupt blocks. More are added while the queue stands still.
 */
final class InterruptThreads {
    /** When this many are blocked, workers take over. */
    private static final int MAX_THREADS = 256;

    private static final long KEEP_ALIVE_MILLIS = 200;

    private static final BlockingQueue<Runnable> QUEUE = new LinkedTransferQueue<>();
    private static final AtomicInteger ALIVE = new AtomicInteger();
    private static final StallWatch WATCH = new StallWatch(QUEUE, InterruptThreads::addThread);

    private InterruptThreads() {}

    static void execute(Runnable task) {
        QUEUE.add(task);
        if (ALIVE.get() == 0) {
            addThread();
        }
        WATCH.watch();
    }

    private static void addThread() {
        try {
            if (ALIVE.incrementAndGet() <= MAX_THREADS) {
                Daemons.create("weft-canceller", InterruptThreads::serve).start();
                return;
            }
        } catch (OutOfMemoryError noMoreThreads) {
            // A virtual thread will have to do.
        }
        Workers.execute(InterruptThreads::serve);
    }

    private static void serve() {
        try {
            while (poll() instanceof Runnable task) {
                task.run();
            }
        } finally {
            ALIVE.decrementAndGet();
        }
    }

    private static @Nullable Runnable poll() {
        try {
            return QUEUE.poll(KEEP_ALIVE_MILLIS, TimeUnit.MILLISECONDS);
        } catch (InterruptedException stray) {
            return null;
        }
    }
}
