package dev.weft.internal.engine;

import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Shows the JIT how a virtual thread wakes and ends, while a crowd of new threads is only falling asleep.
 *
 * <p>The JIT leaves out each branch that it has not seen taken. A stack that was frozen in such code is deoptimized when
 * it gets there, which costs more than all the rest of a short coroutine's life, and every stack of the crowd pays. So in
 * the frames that all coroutines share, and in those of a delay, what follows the wait is a call to another method, with
 * no branch before it. The JDK's frames cannot be arranged like that, and need this rehearsal.
 */
final class Rehearsal implements Work {
    private static final int THREADS_PER_REHEARSAL = 256;

    private Rehearsal() {}

    /** Starts a worker's thread, and now and then a rehearsal after it. */
    static void startWith(Thread worker) {
        worker.start();
        if (Parking.lotOf(worker, THREADS_PER_REHEARSAL) == 0) {
            try {
                Workers.startAlone(Workers.THREAD_NAME, new Rehearsal());
            } catch (OutOfMemoryError | StackOverflowError dispensable) {
                // The caller would take it for the failure to start its worker.
            }
        }
    }

    @Override
    public @Nullable Work perform() {
        Thread thread = Thread.currentThread();
        Workers.execute(() -> LockSupport.unpark(thread));
        LockSupport.park();
        return null;
    }
}
