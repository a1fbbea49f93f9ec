package dev.weft.sync;

import static dev.weft.Coroutines.coroutineScope;
import static dev.weft.Coroutines.delay;
import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.withTimeoutOrNull;
import static dev.weft.Coroutines.yieldNow;
import static java.time.Duration.ofNanos;
import static org.assertj.core.api.Assertions.assertThat;

import dev.weft.Job;
import dev.weft.Seeds;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Races grants against cancellations and timeouts: briefly by default, at length under {@code -Dweft.stress=true}. */
@Timeout(600)
class LockStressTest {
    private static final long NANOS = Boolean.getBoolean("weft.stress") ? 20_000_000_000L : 300_000_000L;
    private static final int CONTENDERS = 8;

    /** On a cold JVM the first round alone can use up the time. */
    private static final int MIN_ROUNDS = 100;

    @RegisterExtension
    final Seeds seeds = new Seeds();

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
    private void race(Consumer<SplittableRandom> attempt, Runnable audit) {
        long start = System.nanoTime();
        for (int round = 0; round < MIN_ROUNDS || System.nanoTime() - start < NANOS; round++) {
            var random = seeds.nextRound();
            coroutineScope(() -> {
                List<Job> jobs = new ArrayList<>();
                for (int i = 0; i < CONTENDERS; i++) {
                    var own = random.split();
                    jobs.add(launch(() -> keepTrying(attempt, own)));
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

    private static void keepTrying(Consumer<SplittableRandom> attempt, SplittableRandom random) {
        while (true) {
            if (random.nextInt(4) == 0) {
                withTimeoutOrNull(ofNanos(random.nextInt(1, 20_000)), () -> {
                    attempt.accept(random);
                    return true;
                });
            } else {
                attempt.accept(random);
            }
        }
    }

    @Test
    void semaphoreKeepsEveryPermit() {
        var semaphore = new Semaphore(3);
        race(
                _ -> semaphore.withPermit(() -> use(1, 3)),
                () -> assertThat(semaphore.availablePermits())
                        .as("permits left")
                        .isEqualTo(3));
    }

    @Test
    void mutexExcludesAndEndsFree() {
        var mutex = new Mutex();
        race(
                _ -> mutex.withLock(() -> use(1, 1)),
                () -> assertThat(mutex.isLocked()).as("left locked").isFalse());
    }

    @Test
    void readWriteMutexExcludesAndEndsFree() {
        var mutex = new ReadWriteMutex();
        race(
                random -> {
                    if (random.nextInt(3) == 0) {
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
