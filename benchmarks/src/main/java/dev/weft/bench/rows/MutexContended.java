package dev.weft.bench.rows;

import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.yieldNow;

import dev.weft.Start;
import dev.weft.bench.Group;
import dev.weft.bench.Placement;
import dev.weft.bench.Row;
import dev.weft.bench.VirtualThreads;
import dev.weft.sync.Mutex;
import java.util.concurrent.locks.ReentrantLock;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;

/**
 * One operation locks, counts, yields and unlocks. The lock is held until all its users have queued for it, and the
 * yield lets the last owner queue again, so that none gets a run of uncontended turns.
 */
@Row(group = Group.LOCKS, title = "Mutex, contended by 100", goal = 2)
@OperationsPerInvocation(MutexContended.COUNT)
@SuppressWarnings("ThreadPriorityCheck") // The yields let the users reach the queue.
public class MutexContended {
    static final int COUNT = 50_000;
    private static final int USERS = 100;
    private static final int EACH = COUNT / USERS;

    @Benchmark
    public int weft() {
        var changes = new OwnerChanges(1, USERS);
        Placement.DEFAULT.weft(() -> {
            var mutex = new Mutex();
            mutex.lock();
            for (int i = 0; i < USERS; i++) {
                int user = i;
                launch(Start.UNDISPATCHED, () -> use(mutex, user, changes));
            }
            mutex.unlock();
            return COUNT;
        });
        return changes.checked(COUNT);
    }

    @Benchmark
    public int kotlinx() {
        var changes = new OwnerChanges(1, USERS);
        LockPeers.contendedMutex(USERS, EACH, changes::noteUse);
        return changes.checked(COUNT);
    }

    @Benchmark
    public int threads() throws Exception {
        var changes = new OwnerChanges(1, USERS);
        var lock = new ReentrantLock(true);
        VirtualThreads.run(executor -> {
            lock.lock();
            try {
                for (int i = 0; i < USERS; i++) {
                    int user = i;
                    executor.execute(() -> use(lock, user, changes));
                }
                while (lock.getQueueLength() < USERS) {
                    Thread.yield();
                }
            } finally {
                lock.unlock();
            }
            return COUNT;
        });
        return changes.checked(COUNT);
    }

    private static void use(Mutex mutex, int user, OwnerChanges changes) {
        for (int i = 0; i < EACH; i++) {
            mutex.withLock(() -> {
                changes.noteUse(user);
                yieldNow();
            });
        }
    }

    private static void use(ReentrantLock lock, int user, OwnerChanges changes) {
        for (int i = 0; i < EACH; i++) {
            lock.lock();
            try {
                changes.noteUse(user);
                Thread.yield();
            } finally {
                lock.unlock();
            }
        }
    }
}
