package dev.weft.linearizability;

import static dev.weft.linearizability.Checks.explore;
import static dev.weft.linearizability.Checks.together;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.weft.sync.Mutex;
import dev.weft.sync.ReadWriteMutex;
import dev.weft.sync.Semaphore;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import org.jetbrains.lincheck.datastructures.Operation;
import org.jetbrains.lincheck.datastructures.Param;
import org.jetbrains.lincheck.datastructures.ThreadIdGen;
import org.junit.jupiter.api.Test;

public class LockTest {
    @Test
    void mutexIsLinearizable() {
        Checks.linearizable(MutexSubject.class, MutexSpecification.class);
    }

    @Test
    void semaphoreIsLinearizable() {
        Checks.linearizable(SemaphoreSubject.class, SemaphoreSpecification.class);
    }

    @Test
    void readWriteMutexIsLinearizable() {
        Checks.linearizablePerThread(ReadWriteSubject.class, ReadWriteSpecification.class);
    }

    @Test
    void mutexAdmitsEveryWaiterOneAtATime() {
        explore(() -> {
            var mutex = new Mutex();
            var count = new AtomicInteger();
            Runnable increment = () -> mutex.withLock(() -> count.set(count.get() + 1));
            together(increment, increment, increment);
            assertEquals(3, count.get());
            assertFalse(mutex.isLocked());
        });
    }

    @Test
    void eachReleaseLetsOneWaiterThrough() {
        explore(() -> {
            var semaphore = new Semaphore(2, 2);
            together(
                    () -> {
                        semaphore.release();
                        semaphore.release();
                    },
                    semaphore::acquire,
                    semaphore::acquire);
            assertEquals(0, semaphore.availablePermits());
        });
    }

    @Test
    void readersNeverSeeHalfAWrite() {
        explore(() -> {
            var mutex = new ReadWriteMutex();
            var halves = new AtomicInteger();
            Runnable read = () -> mutex.withReadLock(() -> assertEquals(0, halves.get() % 2));
            Runnable write = () -> mutex.withWriteLock(() -> {
                halves.incrementAndGet();
                halves.incrementAndGet();
            });
            together(write, read, read);
            assertTrue(mutex.tryLockWrite());
        });
    }

    /** Lincheck takes what an operation throws for its result, and compares the classes. */
    private static void refuseUnless(boolean held) {
        if (!held) {
            throw new IllegalStateException();
        }
    }

    public static class MutexSpecification {
        private boolean locked;

        public boolean tryLock() {
            boolean free = !locked;
            locked = true;
            return free;
        }

        public void unlock() {
            refuseUnless(locked);
            locked = false;
        }

        public boolean isLocked() {
            return locked;
        }
    }

    public static class MutexSubject {
        private final Mutex mutex = new Mutex();

        @Operation
        public boolean tryLock() {
            return mutex.tryLock();
        }

        @Operation
        public void unlock() {
            mutex.unlock();
        }

        @Operation
        public boolean isLocked() {
            return mutex.isLocked();
        }
    }

    public static class SemaphoreSpecification {
        private int available = 1;

        public boolean tryAcquire() {
            if (available == 0) {
                return false;
            }
            available--;
            return true;
        }

        public void release() {
            refuseUnless(available < 2);
            available++;
        }

        public int availablePermits() {
            return available;
        }
    }

    public static class SemaphoreSubject {
        private final Semaphore semaphore = new Semaphore(2, 1);

        @Operation
        public boolean tryAcquire() {
            return semaphore.tryAcquire();
        }

        @Operation
        public void release() {
            semaphore.release();
        }

        @Operation
        public int availablePermits() {
            return semaphore.availablePermits();
        }
    }

    public static class ReadWriteSpecification {
        private final Set<Integer> knownReaders = new HashSet<>();
        private int readers;
        private boolean writing;

        public boolean tryLockRead(int thread) {
            boolean admitted = !writing && knownReaders.add(thread);
            if (admitted) {
                readers++;
            }
            return admitted;
        }

        public void unlockRead(int thread) {
            refuseUnless(readers > 0);
            readers--;
            if (!knownReaders.remove(thread)) {
                knownReaders.clear();
            }
        }

        public boolean tryLockWrite() {
            boolean free = !writing && readers == 0;
            writing |= free;
            return free;
        }

        public void unlockWrite() {
            refuseUnless(writing);
            writing = false;
        }
    }

    public static class ReadWriteSubject {
        private final ReadWriteMutex mutex = new ReadWriteMutex();

        @Operation
        public boolean tryLockRead(@Param(gen = ThreadIdGen.class) int thread) {
            return mutex.tryLockRead();
        }

        @Operation
        public void unlockRead(@Param(gen = ThreadIdGen.class) int thread) {
            mutex.unlockRead();
        }

        @Operation
        public boolean tryLockWrite() {
            return mutex.tryLockWrite();
        }

        @Operation
        public void unlockWrite() {
            mutex.unlockWrite();
        }
    }
}
