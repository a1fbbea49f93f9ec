package dev.weft.soak;

import dev.weft.sync.Mutex;
import dev.weft.sync.ReadWriteMutex;
import dev.weft.sync.Semaphore;
import java.util.function.BooleanSupplier;

/** Has coroutines fight for a lock and wait while they hold it. However that ends, the lock must be free. */
final class LockOps {
    private LockOps() {}

    static void mutex(Frame frame) throws Exception {
        var mutex = new Mutex();
        var gauge = new Gauge("mutex", 1);
        contend(frame, () -> !mutex.isLocked(), rival -> {
            if (rival.choices.oneIn(4) && mutex.tryLock()) {
                try {
                    gauge.hold(rival.round, 1, rival::pause);
                } finally {
                    mutex.unlock();
                }
            } else {
                mutex.withLock(() -> gauge.hold(rival.round, 1, rival::pause));
            }
        });
    }

    static void semaphore(Frame frame) throws Exception {
        int permits = frame.choices.between(1, 3);
        var semaphore = new Semaphore(permits);
        var gauge = new Gauge("semaphore", permits);
        contend(
                frame,
                () -> semaphore.availablePermits() == permits,
                rival -> semaphore.withPermit(() -> gauge.hold(rival.round, 1, rival::pause)));
    }

    static void readWrite(Frame frame) throws Exception {
        int everyone = 1_000;
        var lock = new ReadWriteMutex();
        var gauge = new Gauge("read-write mutex", everyone);
        contend(frame, lock::tryLockWrite, rival -> {
            if (rival.choices.oneIn(3)) {
                lock.withWriteLock(() -> gauge.hold(rival.round, everyone, rival::pause));
            } else {
                lock.withReadLock(() -> gauge.hold(rival.round, 1, rival::pause));
            }
        });
    }

    private static void contend(Frame frame, BooleanSupplier isFree, Frame.Body visit) throws Exception {
        try {
            frame.scope(inner -> {
                for (int rivals = inner.choices.between(2, 6); rivals > 0; rivals--) {
                    inner.spawnExposed(rival -> {
                        for (int visits = rival.choices.between(1, 12); visits > 0; visits--) {
                            visit.run(rival);
                        }
                    });
                }
            });
        } finally {
            frame.require(isFree.getAsBoolean(), "a lock is held although all its users have ended");
        }
    }
}
