package dev.weft;

import java.util.Collections;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;

/** The JDK's locks, queues, futures and monitors, none of them ready. */
final class StalledLocks {
    private StalledLocks() {}

    static Stalled take() {
        var queue = new LinkedBlockingQueue<String>();
        return new Stalled(queue::take, () -> queue.addAll(Collections.nCopies(StalledSockets.CALLS, "element")));
    }

    static Stalled latch() {
        var latch = new CountDownLatch(1);
        return new Stalled(latch::await, latch::countDown);
    }

    static Stalled get() {
        var future = new CompletableFuture<String>();
        return new Stalled(future::get, () -> future.complete("done"));
    }

    static Stalled join() {
        var future = new CompletableFuture<String>();
        return new Stalled(future::join, () -> future.complete("done")).abortedBy(() -> future.cancel(true));
    }

    static Stalled lockInterruptibly() throws InterruptedException {
        var lock = new ReentrantLock();
        return held(body -> withLock(lock, lock::lockInterruptibly, body));
    }

    static Stalled lock() throws InterruptedException {
        var lock = new ReentrantLock();
        return held(body -> withLock(lock, lock::lock, body));
    }

    static Stalled monitorEntry() throws InterruptedException {
        var monitor = new Object();
        return held(body -> {
            synchronized (monitor) {
                body.run();
            }
        });
    }

    static Stalled objectWait() {
        var monitor = new Object();
        var ready = new AtomicBoolean();
        Action<?> await = () -> {
            synchronized (monitor) {
                while (!ready.get()) {
                    monitor.wait();
                }
            }
        };
        return new Stalled(await, () -> {
            synchronized (monitor) {
                ready.set(true);
                monitor.notifyAll();
            }
        });
    }

    private static void withLock(Lock lock, Action<?> acquire, Action<?> body) throws Exception {
        acquire.run();
        try {
            body.run();
        } finally {
            lock.unlock();
        }
    }

    /** Another thread stays in the critical section until the release. */
    private static Stalled held(ThrowingConsumer<Action<?>, ?> criticalSection) throws InterruptedException {
        var inside = new CountDownLatch(1);
        var released = new CountDownLatch(1);
        Resources.peer(() -> criticalSection.accept(() -> {
            inside.countDown();
            released.await();
        }));
        inside.await();
        return new Stalled(() -> criticalSection.accept(() -> {}), released::countDown);
    }
}
