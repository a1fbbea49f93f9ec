package dev.weft.sync;

import static dev.weft.Coroutines.awaitCancellation;
import static dev.weft.Coroutines.currentJob;
import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.nonCancellable;
import static dev.weft.Coroutines.runBlocking;
import static dev.weft.Coroutines.yieldNow;
import static dev.weft.test.TestCoroutines.runCurrent;
import static dev.weft.test.TestCoroutines.runTest;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weft.Action;
import dev.weft.CancelledError;
import dev.weft.Dispatchers;
import dev.weft.Job;
import dev.weft.Start;
import java.io.IOException;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.FutureTask;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What holds for every lock that admits one caller at a time. */
@Timeout(30)
class LockTest {
    private final List<String> trace = new ArrayList<>();

    record Lock(String name, Runnable lock, BooleanSupplier tryLock, Runnable unlock, Guard guard) {
        void assertFree() {
            assertThat(tryLock.getAsBoolean()).isTrue();
            unlock.run();
        }

        @Override
        public String toString() {
            return name;
        }
    }

    interface Guard {
        void around(Action<IOException> body) throws IOException;
    }

    static Stream<Lock> locks() {
        var mutex = new Mutex();
        var semaphore = new Semaphore(1);
        var shared = new ReadWriteMutex();
        return Stream.of(
                new Lock("mutex", mutex::lock, mutex::tryLock, mutex::unlock, mutex::withLock),
                new Lock(
                        "semaphore",
                        semaphore::acquire,
                        semaphore::tryAcquire,
                        semaphore::release,
                        semaphore::withPermit),
                new Lock("write", shared::lockWrite, shared::tryLockWrite, shared::unlockWrite, shared::withWriteLock));
    }

    private Job contend(Lock lock, String name) {
        return launch(Start.UNDISPATCHED, () -> lock.guard.around(() -> trace.add(name)));
    }

    @ParameterizedTest
    @MethodSource("locks")
    void servesInOrderOfArrivalAndLetsNobodyOvertake(Lock lock) throws IOException {
        runTest(() -> {
            lock.lock.run();
            List.of("a", "b", "c").forEach(name -> contend(lock, name));
            lock.unlock.run();
            assertThat(lock.tryLock.getAsBoolean()).isFalse();
            lock.guard.around(() -> trace.add("again"));
        });
        assertThat(trace).containsExactly("a", "b", "c", "again");
    }

    @ParameterizedTest
    @MethodSource("locks")
    void cancellingAnyWaiterLeavesTheOthersWaiting(Lock lock) {
        List<String> names = List.of("a", "b", "c");
        for (String victim : names) {
            trace.clear();
            runTest(() -> {
                lock.lock.run();
                List<Job> jobs = names.stream().map(name -> contend(lock, name)).toList();
                jobs.get(names.indexOf(victim)).cancelAndJoin();
                runCurrent();
                assertThat(trace).isEmpty();
                lock.unlock.run();
            });
            assertThat(trace)
                    .isEqualTo(
                            names.stream().filter(name -> !name.equals(victim)).toList());
            lock.assertFree();
        }
    }

    @ParameterizedTest
    @MethodSource("locks")
    void releaseSkipsACancelledWaiterThatHasNotLeftYet(Lock lock) {
        runTest(() -> {
            lock.lock.run();
            Job cancelled = contend(lock, "cancelled");
            contend(lock, "next");
            cancelled.cancel();
            lock.unlock.run();
        });
        assertThat(trace).containsExactly("next");
        lock.assertFree();
    }

    @ParameterizedTest
    @MethodSource("locks")
    void grantedWaitReturnsEvenIfCancelledSince(Lock lock) {
        runTest(() -> {
            lock.lock.run();
            Job waiter = contend(lock, "granted");
            lock.unlock.run();
            waiter.cancel();
        });
        assertThat(trace).containsExactly("granted");
        lock.assertFree();
    }

    @ParameterizedTest
    @MethodSource("locks")
    void cancelledCoroutineCannotTakeAFreeLockExceptInCleanup(Lock lock) {
        runTest(() -> launch(() -> {
            currentJob().cancel();
            assertThatThrownBy(lock.lock::run).isInstanceOf(CancelledError.class);
            nonCancellable(() -> lock.guard.around(() -> trace.add("cleanup")));
        }));
        assertThat(trace).containsExactly("cleanup");
        lock.assertFree();
    }

    @ParameterizedTest
    @MethodSource("locks")
    void cancelledHolderReleases(Lock lock) {
        runTest(() -> {
            Job holder = launch(Start.UNDISPATCHED, () -> lock.guard.around(() -> awaitCancellation()));
            contend(lock, "next");
            holder.cancel();
        });
        assertThat(trace).containsExactly("next");
    }

    @ParameterizedTest
    @MethodSource("locks")
    void checkedFailurePassesThroughAndReleases(Lock lock) {
        var failure = new IOException();
        assertThatThrownBy(() -> lock.guard.around(() -> {
                    throw failure;
                }))
                .isSameAs(failure);
        lock.assertFree();
    }

    @ParameterizedTest
    @MethodSource("locks")
    void failedReleaseDoesNotHideTheFailureOfTheBody(Lock lock) {
        var failure = new IOException();
        assertThatThrownBy(() -> lock.guard.around(() -> {
                    lock.unlock.run();
                    throw failure;
                }))
                .isSameAs(failure);
        assertThat(failure.getSuppressed()).singleElement().isInstanceOf(IllegalStateException.class);
    }

    @ParameterizedTest
    @MethodSource("locks")
    void badInputIsRefusedAndChangesNothing(Lock lock) {
        assertThatIllegalStateException().isThrownBy(lock.unlock::run).withMessageContaining("or use with");
        assertThatNullPointerException()
                .isThrownBy(() -> lock.guard.around(null))
                .withMessageContaining("body");
        assertThat(lock.tryLock.getAsBoolean()).isTrue();
        assertThat(lock.tryLock.getAsBoolean()).isFalse();
    }

    @ParameterizedTest
    @MethodSource("locks")
    void anotherCoroutineMayRelease(Lock lock) throws IOException {
        runTest(() -> {
            lock.lock.run();
            launch(lock.unlock::run).join();
            lock.guard.around(() -> trace.add("again"));
        });
        assertThat(trace).containsExactly("again");
    }

    @ParameterizedTest
    @MethodSource("locks")
    void plainThreadsWaitAndAnInterruptEndsTheWait(Lock lock) throws Exception {
        lock.lock.run();
        var interrupted = new FutureTask<>(() -> {
            assertThatThrownBy(lock.lock::run).isInstanceOf(CancellationException.class);
            return Thread.currentThread().isInterrupted();
        });
        var served = new FutureTask<>(lock.lock, "served");
        Thread first = startAndLetPark(Thread.ofPlatform(), interrupted);
        startAndLetPark(Thread.ofVirtual(), served);
        first.interrupt();
        assertThat(interrupted.get()).isTrue();
        assertThat(served).isNotDone();
        lock.unlock.run();
        assertThat(served.get()).isEqualTo("served");
        assertThat(lock.tryLock.getAsBoolean()).isFalse();
    }

    private static Thread startAndLetPark(Thread.Builder builder, Runnable task) {
        Thread thread = builder.start(task);
        while (thread.isAlive() && thread.getState() != Thread.State.WAITING) {
            yieldNow();
        }
        return thread;
    }

    @ParameterizedTest
    @MethodSource("locks")
    void longQueueOfUnconfinedWaitersDoesNotOverflowTheStack(Lock lock) {
        runBlocking(() -> {
            lock.lock.run();
            for (int i = 0; i < 5_000; i++) {
                launch(Dispatchers.UNCONFINED, () -> lock.guard.around(() -> trace.add("served")));
            }
            lock.unlock.run();
        });
        assertThat(trace).hasSize(5_000);
    }

    @ParameterizedTest
    @MethodSource("locks")
    void retainsNeitherPastHoldersNorCancelledWaiters(Lock lock) {
        List<WeakReference<Job>> gone = new ArrayList<>();
        runBlocking(() -> {
            lock.lock.run();
            for (int i = 0; i < 200; i++) {
                Job waiter = contend(lock, "cancelled");
                waiter.cancelAndJoin();
                gone.add(new WeakReference<>(waiter));
            }
            System.gc();
            // An idle thread may still refer to the last thing that it ran.
            assertThat(gone).filteredOn(job -> !job.refersTo(null)).hasSizeLessThan(20);
            lock.unlock.run();
        });
        WeakReference<Thread> holder = holdOnceOnAThread(lock);
        while (!holder.refersTo(null) && !Thread.currentThread().isInterrupted()) {
            System.gc(); // the JVM itself lets go of a thread a moment after it has ended
        }
        assertThat(holder.get()).isNull();
        lock.assertFree();
    }

    private static WeakReference<Thread> holdOnceOnAThread(Lock lock) {
        return new WeakReference<>(Thread.ofVirtual().start(lock::assertFree));
    }
}
