package dev.weft.bench.rows;

import static dev.weft.Coroutines.coroutineScope;
import static dev.weft.Coroutines.launch;

import dev.weft.Start;
import dev.weft.bench.Group;
import dev.weft.bench.Placement;
import dev.weft.bench.Row;
import dev.weft.bench.VirtualThreads;
import dev.weft.sync.Mutex;
import java.util.concurrent.locks.ReentrantLock;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/**
 * One operation is a lock, an increment and an unlock. The lock is held until all its users have queued for it. It is
 * fair, so each would then rejoin behind the others for ever. Weft lets that queue drain, and skips most switches.
 */
@Row(group = Group.SKIPPED, title = "Mutex, held briefly by 100")
@State(Scope.Benchmark)
@OperationsPerInvocation(MutexConvoy.COUNT)
public class MutexConvoy {
    static final int COUNT = 50_000;
    private static final int USERS = 100;
    private static final int EACH = COUNT / USERS;

    private long counter;

    @Benchmark
    public long weft() {
        return Placement.DEFAULT.weft(() -> {
            var mutex = new Mutex();
            coroutineScope(() -> {
                mutex.lock();
                for (int user = 0; user < USERS; user++) {
                    launch(Start.UNDISPATCHED, () -> {
                        for (int i = 0; i < EACH; i++) {
                            mutex.withLock(() -> counter++);
                        }
                    });
                }
                mutex.unlock();
            });
            return counter;
        });
    }

    @Benchmark
    public long kotlinx() {
        return LockPeers.mutexConvoy(USERS, EACH);
    }

    @SuppressWarnings("ThreadPriorityCheck") // The yield lets the users reach the queue.
    @Benchmark
    public long threads() throws Exception {
        var lock = new ReentrantLock(true);
        VirtualThreads.run(executor -> {
            lock.lock();
            try {
                for (int user = 0; user < USERS; user++) {
                    executor.execute(() -> countUnder(lock));
                }
                while (lock.getQueueLength() < USERS) {
                    Thread.yield();
                }
            } finally {
                lock.unlock();
            }
            return COUNT;
        });
        return counter;
    }

    private void countUnder(ReentrantLock lock) {
        for (int i = 0; i < EACH; i++) {
            lock.lock();
            try {
                counter++;
            } finally {
                lock.unlock();
            }
        }
    }
}
