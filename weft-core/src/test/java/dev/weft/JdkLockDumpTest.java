package dev.weft;

import static dev.weft.Coroutines.awaitCancellation;
import static dev.weft.Coroutines.coroutineScope;
import static dev.weft.Coroutines.isActive;
import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.yieldNow;
import static org.assertj.core.api.Assertions.assertThat;

import dev.weft.sync.Mutex;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import org.junit.jupiter.api.Test;

/** A dump follows waits through the JDK's locks. */
class JdkLockDumpTest extends TracedTest {
    private final CountDownLatch bothHold = new CountDownLatch(2);

    private static void holding(Lock lock, Action<InterruptedException> body) throws InterruptedException {
        lock.lockInterruptibly();
        try {
            body.run();
        } finally {
            lock.unlock();
        }
    }

    private void meet() throws InterruptedException {
        bothHold.countDown();
        bothHold.await();
    }

    @Test
    void namesADeadlockOfTwoLocksThoughOnlyOneCoroutineIsDumped() {
        var accounts = new ReentrantLock();
        var ledger = new ReentrantReadWriteLock().writeLock();
        try (var scope = CoroutineScope.create();
                var other = CoroutineScope.create()) {
            Job one = scope.launch(() -> holding(accounts, () -> {
                meet();
                holding(ledger, () -> {});
            }));
            Job two = other.launch(() -> holding(ledger, () -> {
                meet();
                holding(accounts, () -> {});
            }));
            spinUntil(() -> !CoroutineDump.of(scope).deadlocks().isEmpty());

            assertThat(CoroutineDump.of(scope).deadlocks())
                    .singleElement()
                    .satisfies(cycle -> assertThat(cycle).containsExactlyInAnyOrder(one, two));
        }
    }

    @Test
    void namesADeadlockOfAJdkLockAndAMutex() {
        var lock = new ReentrantLock();
        var mutex = new Mutex();
        try (var scope = CoroutineScope.create()) {
            scope.launch(
                    new CoroutineName("one"),
                    () -> holding(lock, () -> {
                        meet();
                        coroutineScope(() -> mutex.withLock(() -> {}));
                    }));
            scope.launch(
                    new CoroutineName("two"),
                    () -> mutex.withLock(() -> {
                        meet();
                        holding(lock, () -> {});
                    }));
            spinUntil(() -> !CoroutineDump.of(scope).deadlocks().isEmpty());

            assertThat(CoroutineDump.of(scope).deadlocks().getFirst())
                    .extracting(Job::name)
                    .containsExactlyInAnyOrder("one", "one", "two");
        }
    }

    @Test
    void aLockWhoseHolderCanGoOnIsNoDeadlock() {
        var lock = new ReentrantLock();
        try (var scope = CoroutineScope.create()) {
            scope.launch(Start.UNDISPATCHED, () -> holding(lock, () -> awaitCancellation()));
            scope.launch(() -> holding(lock, () -> {}));
            spinUntil(() -> CoroutineDump.of(scope).toString().contains("blocked in"));

            assertThat(CoroutineDump.of(scope).deadlocks()).isEmpty();
        }
    }

    @Test
    void busyLocksAreNoDeadlock() {
        List<Lock> locks = List.of(new ReentrantLock(true), new ReentrantLock(true));
        coroutineScope(() -> {
            Job users = launch(() -> {
                for (int i = 0; i < 3; i++) {
                    launch(() -> {
                        while (isActive()) {
                            for (Lock lock : locks) {
                                holding(lock, () -> yieldNow());
                            }
                        }
                    });
                }
            });
            for (int i = 0; i < 300; i++) {
                assertThat(CoroutineDump.of(users).deadlocks()).isEmpty();
            }
            users.cancel();
        });
    }
}
