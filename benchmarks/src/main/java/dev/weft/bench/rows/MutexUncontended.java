package dev.weft.bench.rows;

import dev.weft.bench.Group;
import dev.weft.bench.Placement;
import dev.weft.bench.Row;
import dev.weft.bench.VirtualThreads;
import dev.weft.sync.Mutex;
import java.util.concurrent.locks.ReentrantLock;
import kotlinx.coroutines.sync.MutexKt;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** One operation is a lock, an increment and an unlock by the only user. The locks are fields, so the JIT keeps them. */
@Row(group = Group.LOCKS, title = "Mutex, uncontended", goal = 1)
@State(Scope.Benchmark)
@OperationsPerInvocation(MutexUncontended.COUNT)
public class MutexUncontended {
    static final int COUNT = 500_000;

    private final Mutex mutex = new Mutex();
    private final kotlinx.coroutines.sync.Mutex kotlinMutex = MutexKt.Mutex(false);
    private final ReentrantLock lock = new ReentrantLock(true);
    private long counter;

    @Benchmark
    public long weft() {
        return Placement.DEFAULT.weft(() -> {
            for (int i = 0; i < COUNT; i++) {
                mutex.withLock(() -> {
                    counter++;
                });
            }
            return counter;
        });
    }

    @Benchmark
    public long kotlinx() {
        return LockPeers.uncontendedMutex(kotlinMutex, COUNT);
    }

    @Benchmark
    public long threads() throws Exception {
        return VirtualThreads.run(_ -> {
            for (int i = 0; i < COUNT; i++) {
                lock.lock();
                try {
                    counter++;
                } finally {
                    lock.unlock();
                }
            }
            return counter;
        });
    }
}
