package dev.weft.internal.engine;

import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Shows the JIT how a virtual thread wakes and ends, while a crowd of new threads is only falling asleep.
 *
 * <p>The JIT leaves out each branch that it has not seen taken. A stack that was frozen in such code is deoptimized when
 * it gets there, which costs more than all the rest of a short coroutine's life, and is paid by every stack of the crowd.
 * In Weft's own frames, what follows a wait is therefore a call to another method, with no branch before it. The JDK's
 * frames need this rehearsal.
 */
final class Rehearsal {
    private static final int THREADS_PER_REHEARSAL = 256;

    private Rehearsal() {}

    /** Starts a worker's thread, and now and then a rehearsal before it. */
    static void start(Thread worker) {
        if (Parking.lotOf(worker, THREADS_PER_REHEARSAL) == THREADS_PER_REHEARSAL - 1) {
            Workers.startAlone(Workers.THREAD_NAME, Rehearsal::parkOnce);
        }
        worker.start();
    }

    private static @Nullable Work parkOnce() {
        Thread thread = Thread.currentThread();
        Workers.execute(() -> LockSupport.unpark(thread));
        LockSupport.park();
        return null;
    }
}
