package dev.weft.sync;

import static dev.weft.Coroutines.delay;
import static dev.weft.Coroutines.launch;
import static dev.weft.test.TestCoroutines.currentTime;
import static dev.weft.test.TestCoroutines.runTest;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(30)
class SemaphoreTest {
    @Test
    void admitsAsManyAsItHasPermits() {
        var semaphore = new Semaphore(2);
        List<Long> starts = new ArrayList<>();
        runTest(() -> {
            for (int i = 0; i < 5; i++) {
                launch(() -> semaphore.withPermit(() -> {
                    starts.add(currentTime().toMillis());
                    delay(10);
                }));
            }
        });
        assertThat(starts).containsExactly(0L, 0L, 10L, 10L, 20L);
        assertThat(semaphore.availablePermits()).isEqualTo(2);
    }

    @Test
    void oneCallerMayHoldSeveral() {
        var semaphore = new Semaphore(3);
        int left = semaphore.withPermit(() -> semaphore.withPermit(() -> semaphore.availablePermits()));
        assertThat(left).isEqualTo(1);
    }

    @Test
    void permitsAcquiredAtCreationCanBeReleasedButNoMore() {
        var semaphore = new Semaphore(3, 1);
        assertThat(semaphore.availablePermits()).isEqualTo(2);
        semaphore.release();
        assertThatIllegalStateException().isThrownBy(semaphore::release).withMessageContaining("all its permits");
        assertThat(semaphore.availablePermits()).isEqualTo(3);
    }

    @Test
    void badCountsAreRefusedByName() {
        assertThatIllegalArgumentException().isThrownBy(() -> new Semaphore(0)).withMessageStartingWith("permits");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> new Semaphore(1, -1))
                .withMessageStartingWith("acquired");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> new Semaphore(1, 2))
                .withMessageStartingWith("acquired");
    }
}
