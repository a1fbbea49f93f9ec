package dev.weft.bench.rows;

import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.yieldNow;

import dev.weft.Start;
import dev.weft.bench.Group;
import dev.weft.bench.Placement;
import dev.weft.bench.Row;
import dev.weft.bench.VirtualThreads;
import dev.weft.sync.Semaphore;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;

/** One operation takes a permit, counts, yields and returns the permit. None is free until all users have queued. */
@Row(group = Group.LOCKS, title = "Semaphore of 4, contended by 100", goal = 2)
@OperationsPerInvocation(SemaphoreContended.COUNT)
@SuppressWarnings("ThreadPriorityCheck") // The yields let the users reach the queue.
public class SemaphoreContended {
    static final int COUNT = 50_000;
    private static final int PERMITS = 4;
    private static final int USERS = 100;
    private static final int EACH = COUNT / USERS;

    @Benchmark
    public int weft() {
        var changes = new OwnerChanges(PERMITS, USERS);
        Placement.DEFAULT.weft(() -> {
            var semaphore = new Semaphore(PERMITS, PERMITS);
            for (int i = 0; i < USERS; i++) {
                int user = i;
                launch(Start.UNDISPATCHED, () -> use(semaphore, user, changes));
            }
            for (int permit = 0; permit < PERMITS; permit++) {
                semaphore.release();
            }
            return COUNT;
        });
        return changes.checked(COUNT);
    }

    @Benchmark
    public int kotlinx() {
        var changes = new OwnerChanges(PERMITS, USERS);
        LockPeers.contendedSemaphore(PERMITS, USERS, EACH, changes::noteUse);
        return changes.checked(COUNT);
    }

    @Benchmark
    public int threads() throws Exception {
        var changes = new OwnerChanges(PERMITS, USERS);
        var semaphore = new java.util.concurrent.Semaphore(0, true);
        VirtualThreads.run(executor -> {
            for (int i = 0; i < USERS; i++) {
                int user = i;
                executor.execute(() -> use(semaphore, user, changes));
            }
            while (semaphore.getQueueLength() < USERS) {
                Thread.yield();
            }
            semaphore.release(PERMITS);
            return COUNT;
        });
        return changes.checked(COUNT);
    }

    private static void use(Semaphore semaphore, int user, OwnerChanges changes) {
        for (int i = 0; i < EACH; i++) {
            semaphore.withPermit(() -> {
                changes.noteUse(user);
                yieldNow();
            });
        }
    }

    private static void use(java.util.concurrent.Semaphore semaphore, int user, OwnerChanges changes) {
        for (int i = 0; i < EACH; i++) {
            semaphore.acquireUninterruptibly();
            try {
                changes.noteUse(user);
                Thread.yield();
            } finally {
                semaphore.release();
            }
        }
    }
}
