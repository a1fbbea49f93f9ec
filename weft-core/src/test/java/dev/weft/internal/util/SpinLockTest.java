package dev.weft.internal.util;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;

class SpinLockTest {
    /** On the JDK's scheduler, contenders that only yield can keep a holder that has lost its carrier from running. */
    @Test
    void interruptedContenderStepsAsideAndKeepsItsInterrupt() throws InterruptedException {
        var lock = new SpinLock();
        var keptInterrupt = new AtomicBoolean();
        lock.lock();
        Thread contender = Thread.startVirtualThread(() -> {
            Thread.currentThread().interrupt();
            lock.lock();
            lock.unlock();
            keptInterrupt.set(Thread.interrupted());
        });
        try {
            while (contender.getState() != Thread.State.TIMED_WAITING) {
                assertThat(Thread.interrupted()).as("the test ran out of time").isFalse();
                Thread.onSpinWait();
            }
        } finally {
            lock.unlock();
        }
        contender.join();
        assertThat(keptInterrupt).isTrue();
    }
}
