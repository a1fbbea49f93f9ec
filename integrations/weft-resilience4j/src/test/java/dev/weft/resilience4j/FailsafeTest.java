package dev.weft.resilience4j;

import static dev.weft.Coroutines.awaitCancellation;
import static dev.weft.Coroutines.coroutineScope;
import static dev.weft.Coroutines.currentJob;
import static dev.weft.Coroutines.isActive;
import static dev.weft.Coroutines.launch;
import static org.assertj.core.api.Assertions.assertThat;

import dev.failsafe.Failsafe;
import dev.failsafe.RetryPolicy;
import dev.failsafe.RetryPolicyBuilder;
import dev.weft.Action;
import dev.weft.CancelledError;
import dev.weft.Job;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

/** Failsafe needs no integration, only the setting that the services guide names. */
class FailsafeTest {
    private static final Action<?> WAITS = () -> awaitCancellation();
    private static final Action<?> BLOCKS = () -> new CountDownLatch(1).await();
    private static final Action<?> WRAPS_THE_INTERRUPT = () -> {
        try {
            new CountDownLatch(1).await();
        } catch (InterruptedException interrupted) {
            throw new IOException(interrupted);
        }
    };

    private static RetryPolicyBuilder<Object> threeAttempts() {
        return RetryPolicy.builder().withMaxAttempts(3);
    }

    private static RetryPolicyBuilder<Object> withTheSetting() {
        return threeAttempts().abortIf((_, _) -> !isActive());
    }

    /** The first attempt is cancelled, and any further one waits. */
    private static int attempts(RetryPolicyBuilder<Object> policy, Action<?> first) {
        var attempts = new AtomicInteger();
        Job caller =
                coroutineScope(() -> launch(() -> Failsafe.with(policy.build()).run(() -> {
                    currentJob().cancel();
                    (attempts.incrementAndGet() == 1 ? first : WAITS).run();
                })));
        assertThat(caller.state()).isEqualTo(Job.State.CANCELLED);
        return attempts.get();
    }

    @Test
    void byDefaultItRetriesACancelledCall() {
        assertThat(attempts(threeAttempts(), WAITS)).isEqualTo(3);
    }

    @Test
    void abortingOnTheErrorAloneMissesAnInterruptedCall() {
        assertThat(attempts(threeAttempts().abortOn(CancelledError.class), WRAPS_THE_INTERRUPT))
                .isEqualTo(2);
    }

    @Test
    void theSettingStopsItHoweverTheCancellationShows() {
        assertThat(attempts(withTheSetting(), WAITS)).isOne();
        assertThat(attempts(withTheSetting(), BLOCKS)).isOne();
        assertThat(attempts(withTheSetting(), WRAPS_THE_INTERRUPT)).isOne();
    }

    @Test
    void cancellationEndsThePauseBetweenAttempts() {
        var policy = withTheSetting()
                .withDelay(Duration.ofHours(1))
                .onRetryScheduled(_ -> currentJob().cancel());
        Job caller =
                coroutineScope(() -> launch(() -> Failsafe.with(policy.build()).run(() -> Integer.parseInt("x"))));
        assertThat(caller.state()).isEqualTo(Job.State.CANCELLED);
    }

    @Test
    void withTheSettingItStillRetriesFailures() {
        var attempts = new AtomicInteger();
        int result = coroutineScope(() -> Failsafe.with(withTheSetting().build())
                .get(() -> Integer.parseInt(attempts.incrementAndGet() < 3 ? "x" : "7")));
        assertThat(result).isEqualTo(7);
    }
}
