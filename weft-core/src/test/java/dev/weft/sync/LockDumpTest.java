package dev.weft.sync;

import static dev.weft.Coroutines.awaitCancellation;
import static dev.weft.Coroutines.currentJob;
import static dev.weft.Coroutines.delay;
import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.runBlocking;
import static dev.weft.test.TestCoroutines.backgroundScope;
import static dev.weft.test.TestCoroutines.runTest;
import static org.assertj.core.api.Assertions.assertThat;

import dev.weft.Action;
import dev.weft.CoroutineDump;
import dev.weft.CoroutineName;
import dev.weft.Job;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(30)
class LockDumpTest {
    private final Mutex mutex = new Mutex();
    private final ReadWriteMutex shared = new ReadWriteMutex();

    private static Job named(String name, Action<?> body) {
        return backgroundScope().launch(new CoroutineName(name), body);
    }

    /** Takes one lock, lets the others take theirs, and goes on. */
    private static Job holding(String name, Runnable first, Runnable then) {
        return named(name, () -> {
            first.run();
            delay(1);
            then.run();
        });
    }

    private static CoroutineDump settledDump(Job... jobs) {
        delay(5);
        return CoroutineDump.of(jobs);
    }

    @Test
    void showsWhatIsAwaitedAndWhoHoldsIt() {
        runTest(() -> {
            Job owner = holding("owner", mutex::lock, () -> awaitCancellation());
            Job reader = holding("reader", shared::lockRead, mutex::lock);
            Job writer = named("writer", shared::lockWrite);
            Job late = named("late", shared::lockRead);
            CoroutineDump dump = settledDump(reader, writer, late);
            assertThat(dump.toString())
                    .contains(
                            "waiting for a mutex held by owner#" + owner.id(),
                            "waiting for the write lock of a read-write mutex held by reader#" + reader.id(),
                            "waiting for the read lock of");
            assertThat(dump.deadlocks()).isEmpty();
        });
    }

    @Test
    void showsAHolderThatHasEndedOrIsAThread() throws InterruptedException {
        Thread.ofPlatform().name("legacy").start(shared::lockWrite).join();
        runTest(() -> {
            Job careless = named("careless", mutex::lock);
            CoroutineDump dump = settledDump(named("a", mutex::lock), named("b", shared::lockRead));
            assertThat(dump.toString()).contains("careless#" + careless.id() + " (ended)", "held by thread legacy#");
            assertThat(dump.deadlocks()).isEmpty();
        });
    }

    @Test
    void namesACycleThroughEveryKindOfWait() {
        var semaphore = new Semaphore(1);
        runTest(() -> {
            Job first = holding("first", mutex::lock, semaphore::acquire);
            Job second = holding("second", semaphore::acquire, shared::lockWrite);
            Job last = holding("last", () -> {}, mutex::lock);
            Job third = holding("third", shared::lockRead, last::join);
            Job bystander = named("bystander", mutex::lock);
            CoroutineDump dump = settledDump(bystander);
            assertThat(dump.deadlocks())
                    .singleElement()
                    .satisfies(cycle -> assertThat(cycle).containsExactlyInAnyOrder(first, second, third, last));
            assertThat(dump.toString()).contains("Deadlock: ");
        });
    }

    @Test
    void namesAnOutermostScopeThatWaitsForAChildWhichNeedsItsLock() {
        runBlocking(() -> {
            mutex.lock();
            Job outermost = currentJob();
            Job child = launch(() -> mutex.withLock(() -> {}));
            Job watcher = launch(() -> {
                try {
                    assertThat(CoroutineDump.of(child).deadlocks())
                            .singleElement()
                            .satisfies(cycle -> assertThat(cycle).containsExactlyInAnyOrder(outermost, child));
                } finally {
                    mutex.unlock();
                }
            });
            child.join();
            watcher.join();
        });
    }

    @Test
    void semaphoreIsDeadlockedOnlyOnceEveryHolderIs() {
        var semaphore = new Semaphore(2);
        runTest(() -> {
            Job greedy = holding("greedy", semaphore::acquire, semaphore::acquire);
            Job slow = holding("slow", semaphore::acquire, () -> {
                delay(7);
                semaphore.acquire();
            });
            assertThat(settledDump(greedy).deadlocks()).isEmpty();
            assertThat(settledDump(greedy).deadlocks())
                    .singleElement()
                    .satisfies(cycle -> assertThat(cycle).containsExactlyInAnyOrder(greedy, slow));
        });
    }

    @Test
    void semaphoreCreatedAcquiredRaisesNoAlarm() {
        var signal = new Semaphore(1, 1);
        signal.release();
        runTest(() -> {
            CoroutineDump dump = settledDump(holding("consumer", signal::acquire, signal::acquire));
            assertThat(dump.toString())
                    .contains("waiting for a permit of a semaphore")
                    .doesNotContain("held by");
            assertThat(dump.deadlocks()).isEmpty();
        });
    }

    @Test
    void loopWhoseChildrenReleaseRaisesNoAlarm() {
        var throttle = new Semaphore(2);
        runTest(() -> {
            Job loop = named("loop", () -> {
                while (true) {
                    throttle.acquire();
                    launch(() -> {
                        delay(7);
                        throttle.release();
                    });
                }
            });
            assertThat(settledDump(loop).deadlocks()).as("before any release").isEmpty();
            assertThat(settledDump(loop).deadlocks()).as("after one").isEmpty();
        });
    }
}
