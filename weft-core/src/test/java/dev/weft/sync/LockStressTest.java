package dev.weft.sync;

import static dev.weft.Coroutines.coroutineScope;
import static dev.weft.Coroutines.delay;
import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.withTimeoutOrNull;
import static dev.weft.Coroutines.yieldNow;
import static java.time.Duration.ofNanos;
import static org.assertj.core.api.Assertions.assertThat;

import dev.weft.Job;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.LongAdder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Races grants against cancellations and timeouts: briefly by default, at length under {@code -Dweft.stress=true}. */
@Timeout(600)
class LockStressTest {
    private static final long NANOS = Boolean.getBoolean("weft.stress") ? 20_000_000_000L : 300_000_000L;
    private static final int CONTENDERS = 8;

    /** On a cold JVM the first round alone can use up the time. */
    private static final int MIN_ROUNDS = 100;

    /** The permits that are in use by the contenders' own count. */
    private final AtomicInteger inUse = new AtomicInteger();

    private final LongAdder granted = new LongAdder();

    private void use(int weight, int capacity) {
        try {
            assertThat(inUse.addAndGet(weight)).as("permits in use").isLessThanOrEqualTo(capacity);
            granted.increment();
            yieldNow();
        } finally {
            inUse.addAndGet(-weight);
        }
    }

    /** Each round ends with everyone cancelled, so a lost permit fails the audit instead of hanging. */
    private void race(Runnable attempt, Runnable audit) {
        var random = new Random(1);
        long start = System.nanoTime();
        for (int round = 0; round < MIN_ROUNDS || System.nanoTime() - start < NANOS; round++) {
            coroutineScope(() -> {
                List<Job> jobs = new ArrayList<>();
                for (int i = 0; i < CONTENDERS; i++) {
                    jobs.add(launch(() -> keepTrying(attempt)));
                }
                while (!jobs.isEmpty()) {
                    delay(ofNanos(random.nextInt(50_000)));
                    jobs.remove(random.nextInt(jobs.size())).cancel();
                }
            });
            audit.run();
        }
        assertThat(granted.sum()).isPositive();
    }

    private static void keepTrying(Runnable attempt) {
        while (true) {
            if (ThreadLocalRandom.current().nextInt(4) == 0) {
                withTimeoutOrNull(ofNanos(ThreadLocalRandom.current().nextInt(1, 20_000)), () -> {
                    attempt.run();
                    return true;
                });
            } else {
                attempt.run();
            }
        }
    }

    @Test
    void semaphoreKeepsEveryPermit() {
        var semaphore = new Semaphore(3);
        race(
                () -> semaphore.withPermit(() -> use(1, 3)),
                () -> assertThat(semaphore.availablePermits())
                        .as("permits left")
                        .isEqualTo(3));
    }

    @Test
    void mutexExcludesAndEndsFree() {
        var mutex = new Mutex();
        race(
                () -> mutex.withLock(() -> use(1, 1)),
                () -> assertThat(mutex.isLocked()).as("left locked").isFalse());
    }

    @Test
    void readWriteMutexExcludesAndEndsFree() {
        var mutex = new ReadWriteMutex();
        race(
                () -> {
                    if (ThreadLocalRandom.current().nextInt(3) == 0) {
                        mutex.withWriteLock(() -> use(CONTENDERS, CONTENDERS));
                    } else {
                        mutex.withReadLock(() -> use(1, CONTENDERS));
                    }
                },
                () -> {
                    assertThat(mutex.tryLockWrite()).as("left free").isTrue();
                    mutex.unlockWrite();
                });
    }
}
