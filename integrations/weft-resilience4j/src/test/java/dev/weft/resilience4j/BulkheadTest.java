package dev.weft.resilience4j;

import static dev.weft.Coroutines.awaitCancellation;
import static dev.weft.Coroutines.coroutineScope;
import static dev.weft.Coroutines.currentJob;
import static dev.weft.Coroutines.delay;
import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.runBlocking;
import static dev.weft.Coroutines.withTimeoutOrNull;
import static dev.weft.Coroutines.yieldNow;
import static dev.weft.resilience4j.Resilience4j.withBulkhead;
import static dev.weft.test.TestCoroutines.runTest;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weft.Action;
import dev.weft.CompletableDeferred;
import dev.weft.Job;
import dev.weft.Task;
import io.github.resilience4j.bulkhead.Bulkhead;
import io.github.resilience4j.bulkhead.BulkheadConfig;
import io.github.resilience4j.bulkhead.BulkheadFullException;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BulkheadTest {
    private static final Duration HOUR = Duration.ofHours(1);

    private static Bulkhead forOneCall(Duration maxWait) {
        return Bulkhead.of(
                "prices",
                BulkheadConfig.custom()
                        .maxConcurrentCalls(1)
                        .maxWaitDuration(maxWait)
                        .build());
    }

    private static int free(Bulkhead bulkhead) {
        return bulkhead.getMetrics().getAvailableConcurrentCalls();
    }

    @Test
    void thePermissionGoesBackHoweverTheBodyEnds() {
        var bulkhead = forOneCall(Duration.ZERO);
        var events = Events.of(bulkhead);
        var down = new IOException("down");
        assertThat(withBulkhead(bulkhead, () -> free(bulkhead))).isZero();
        assertThatThrownBy(() -> withBulkhead(bulkhead, (Action<IOException>) () -> {
                    throw down;
                }))
                .isSameAs(down);
        runTest(() -> withTimeoutOrNull(HOUR, () -> withBulkhead(bulkhead, () -> (String) awaitCancellation())));
        assertThat(String.join(" ", events))
                .isEqualTo(" CALL_PERMITTED CALL_FINISHED".repeat(3).strip());
        assertThat(free(bulkhead)).isOne();
    }

    @Test
    void thePermissionCoversTheBodysChildren() {
        var bulkhead = forOneCall(Duration.ZERO);
        List<Integer> seen = new ArrayList<>();
        runTest(() -> withBulkhead(
                bulkhead,
                () -> launch(() -> {
                    delay(HOUR);
                    seen.add(free(bulkhead));
                })));
        assertThat(seen).containsExactly(0);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 5})
    void aFullBulkheadRefusesTheCall(int maxWaitMillis) {
        var bulkhead = forOneCall(Duration.ofMillis(maxWaitMillis));
        bulkhead.acquirePermission();
        assertThatThrownBy(() -> withBulkhead(bulkhead, () -> "never"))
                .isInstanceOf(BulkheadFullException.class)
                .hasMessageContaining("'prices' is full");
        assertThat(free(bulkhead)).isZero();
    }

    @Test
    void aCancelledWaitIsNoFailureAndGivesNothingBack() {
        var bulkhead = forOneCall(HOUR);
        bulkhead.acquirePermission();
        var events = Events.of(bulkhead);
        CompletableDeferred<Thread> thread = CompletableDeferred.create();
        coroutineScope(() -> {
            Job waiter = launch(() -> {
                thread.complete(Thread.currentThread());
                withBulkhead(bulkhead, () -> events.add("the body"));
            });
            while (thread.await().getState() != Thread.State.TIMED_WAITING) {
                yieldNow();
            }
            waiter.cancelAndJoin();
            assertThat(waiter.state()).isEqualTo(Job.State.CANCELLED);
        });
        assertThat(events).containsExactly("CALL_REJECTED");
        assertThat(free(bulkhead)).isZero();
    }

    @Test
    void aPermissionThatComesWithTheCancellationGoesBackUnused() {
        var bulkhead = forOneCall(HOUR);
        var events = Events.of(bulkhead);
        coroutineScope(() -> launch(() -> {
            Job caller = currentJob();
            bulkhead.getEventPublisher().onCallPermitted(_ -> caller.cancel());
            withBulkhead(bulkhead, () -> events.add("the body"));
        }));
        assertThat(events).containsExactly("CALL_PERMITTED", "CALL_FINISHED");
        assertThat(free(bulkhead)).isOne();
    }

    @Test
    void aWaiterLeavesItsTurnToTheCallThatItWaitsFor() {
        var bulkhead = forOneCall(HOUR);
        List<String> log = new ArrayList<>();
        bulkhead.acquirePermission();
        runBlocking(() -> {
            launch(() -> {
                log.add("second asks");
                withBulkhead(bulkhead, () -> log.add("second runs"));
            });
            yieldNow();
            log.add("first ends");
            bulkhead.onComplete();
        });
        assertThat(log).containsExactly("second asks", "first ends", "second runs");
    }

    @Test
    void nullIsRefusedByName() {
        assertThatThrownBy(() -> withBulkhead(null, () -> 1)).hasMessage("bulkhead must not be null");
        assertThatThrownBy(() -> withBulkhead(forOneCall(HOUR), (Task<?, ?>) null))
                .hasMessage("body must not be null");
    }
}
