package dev.weft.bench.rows;

import static dev.weft.Coroutines.launch;

import dev.weft.Start;
import dev.weft.bench.Group;
import dev.weft.bench.Placement;
import dev.weft.bench.Row;
import dev.weft.bench.VirtualThreads;
import dev.weft.sync.Semaphore;
import java.util.concurrent.atomic.AtomicLong;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;

/** One operation takes a permit, increments an atomic and returns the permit. None is free until all users have queued. */
@Row(group = Group.LOCKS, title = "Semaphore of 4, contended by 100", goal = 2)
@OperationsPerInvocation(SemaphoreContended.COUNT)
public class SemaphoreContended {
    static final int COUNT = 50_000;
    private static final int PERMITS = 4;
    private static final int USERS = 100;
    private static final int EACH = COUNT / USERS;

    @Benchmark
    public long weft() {
        var counter = new AtomicLong();
        return Placement.DEFAULT
                .weft(() -> {
                    var semaphore = new Semaphore(PERMITS, PERMITS);
                    for (int user = 0; user < USERS; user++) {
                        launch(Start.UNDISPATCHED, () -> {
                            for (int i = 0; i < EACH; i++) {
                                semaphore.withPermit(() -> {
                                    counter.incrementAndGet();
                                });
                            }
                        });
                    }
                    for (int permit = 0; permit < PERMITS; permit++) {
                        semaphore.release();
                    }
                    return counter;
                })
                .get();
    }

    @Benchmark
    public long kotlinx() {
        return LockPeers.contendedSemaphore(PERMITS, USERS, EACH);
    }

    @SuppressWarnings("ThreadPriorityCheck") // The yield lets the users reach the queue.
    @Benchmark
    public long threads() throws Exception {
        var counter = new AtomicLong();
        var semaphore = new java.util.concurrent.Semaphore(0, true);
        return VirtualThreads.run(executor -> {
                    for (int user = 0; user < USERS; user++) {
                        executor.execute(() -> countUnder(semaphore, counter));
                    }
                    while (semaphore.getQueueLength() < USERS) {
                        Thread.yield();
                    }
                    semaphore.release(PERMITS);
                    return counter;
                })
                .get();
    }

    private static void countUnder(java.util.concurrent.Semaphore semaphore, AtomicLong counter) {
        for (int i = 0; i < EACH; i++) {
            semaphore.acquireUninterruptibly();
            try {
                counter.incrementAndGet();
            } finally {
                semaphore.release();
            }
        }
    }
}
