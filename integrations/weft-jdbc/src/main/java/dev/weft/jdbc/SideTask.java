package dev.weft.jdbc;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.FutureTask;

/**
 * A cancel or an abort, either of which may hang on a silent network. It runs on a virtual thread, where an interrupt
 * ends its I/O. If no carrier takes it up at once, as all may be busy with an embedded database, a platform thread does.
 */
final class SideTask {
    private static final String THREAD_NAME = "weft-jdbc-cancel";
    private static final long CARRIER_WAIT_MILLIS = 10;

    private final CountDownLatch started = new CountDownLatch(1);
    private final CountDownLatch ended = new CountDownLatch(1);
    private final FutureTask<Boolean> once;

    private SideTask(Runnable task) {
        once = new FutureTask<>(
                () -> {
                    started.countDown();
                    try {
                        task.run();
                    } finally {
                        ended.countDown();
                    }
                },
                true);
    }

    static SideTask start(Runnable task) throws InterruptedException {
        var side = new SideTask(task);
        Thread.ofVirtual().name(THREAD_NAME).start(side.once);
        if (!side.started.await(CARRIER_WAIT_MILLIS, MILLISECONDS)) {
            Thread.ofPlatform()
                    .name(THREAD_NAME)
                    .daemon()
                    .inheritInheritableThreadLocals(false)
                    .start(side.once);
            side.started.await();
        }
        return side;
    }

    boolean awaitEnd(long nanos) throws InterruptedException {
        return ended.await(nanos, NANOSECONDS);
    }

    void interrupt() {
        once.cancel(true);
    }
}
