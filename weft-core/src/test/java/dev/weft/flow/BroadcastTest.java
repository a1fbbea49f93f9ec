package dev.weft.flow;

import static dev.weft.Coroutines.async;
import static dev.weft.Coroutines.awaitAll;
import static dev.weft.Coroutines.awaitCancellation;
import static dev.weft.Coroutines.currentScope;
import static dev.weft.Coroutines.delay;
import static dev.weft.Coroutines.launch;
import static dev.weft.test.TestCoroutines.advanceUntilIdle;
import static dev.weft.test.TestCoroutines.backgroundScope;
import static dev.weft.test.TestCoroutines.exploreSchedules;
import static dev.weft.test.TestCoroutines.runTest;
import static java.time.Duration.ofHours;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.weft.CoroutineScope;
import dev.weft.Deferred;
import dev.weft.Explored;
import dev.weft.Job;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BroadcastTest {
    private final AtomicInteger runs = new AtomicInteger();

    /** Three values, 10 ms apart. In the second run they are 21, 22 and 23. */
    private Flow<Integer> source(boolean fails) {
        return Flow.flow(out -> {
            int run = runs.incrementAndGet();
            for (int i = 1; i <= 3; i++) {
                delay(10);
                out.emit(10 * run + i);
            }
            if (fails) {
                throw new IOException("failed");
            }
        });
    }

    private static String outcome(Flow<Integer> flow) {
        List<Integer> values = new ArrayList<>();
        Throwable thrown = catchThrowable(() -> flow.collect(values::add));
        return values
                + (thrown == null
                        ? ""
                        : " "
                                + Objects.requireNonNullElse(thrown.getCause(), thrown)
                                        .getClass()
                                        .getSimpleName());
    }

    @ParameterizedTest
    @CsvSource({"false,''", "true,' IOException'"})
    void everyCollectorEndsAsTheSourceDidAfterItsValues(boolean fails, String end) {
        runTest(() -> {
            Flow<Integer> shared = source(fails).broadcastIn(currentScope(), SharingStarted.LAZILY, 1);
            delay(100);
            Deferred<String> slow = async(() -> outcome(shared.onEach(_ -> delay(100))));
            Deferred<String> quick = async(() -> outcome(shared));
            delay(25);

            assertThat(outcome(shared)).isEqualTo("[12, 13]" + end);
            assertThat(awaitAll(slow, quick)).containsOnly("[11, 12, 13]" + end);
            assertThat(outcome(shared)).isEqualTo("[13]" + end);
        });
        assertThat(runs).hasValue(1);
    }

    @Test
    void aScopeThatEndsFirstIsNoCompletion() {
        runTest(() -> {
            var scope = CoroutineScope.create();
            Flow<Integer> shared = source(false).broadcastIn(scope, SharingStarted.EAGERLY, 0);
            Deferred<String> collector = async(() -> outcome(shared));
            delay(15);
            scope.cancel();

            assertThat(collector.await()).isEqualTo("[11] CancellationException");
            assertThat(outcome(shared)).isEqualTo("[] CancellationException");
        });
    }

    @Test
    void whileSubscribedARetryStartsTheSourceAgain() {
        exploreSchedules(100, () -> {
            runs.set(0);
            Flow<Integer> shared =
                    source(true).broadcastIn(backgroundScope(), SharingStarted.whileSubscribed(ofSeconds(5)), 0);

            assertThat(outcome(shared.retry(1))).isEqualTo("[11, 12, 13, 21, 22, 23] IOException");
            delay(ofHours(1));
            assertThat(runs).hasValue(2);
        });
    }

    @Test
    void whileSubscribedItStopsAfterTheTimeoutAndForgetsAfterTheExpiration() {
        runTest(() -> {
            Flow<Integer> shared = source(false)
                    .broadcastIn(backgroundScope(), SharingStarted.whileSubscribed(ofMillis(5), ofMillis(50)), 1);
            assertThat(shared.first()).isEqualTo(11);
            delay(4);
            assertThat(shared.take(2).toList()).containsExactly(11, 12);
            delay(20);
            assertThat(shared.take(2).toList()).containsExactly(12, 21);
            delay(60);
            assertThat(shared.toList()).containsExactly(31, 32, 33);
        });
    }

    @Test
    void theSlowestCollectorHoldsTheSourceBackUntilItLeaves() {
        runTest(() -> {
            var emitted = new AtomicInteger();
            Flow<Integer> shared = Flow.range(0, 100)
                    .onEach(_ -> emitted.incrementAndGet())
                    .buffer(4)
                    .broadcastIn(currentScope(), SharingStarted.LAZILY, 0);
            Job stuck = launch(() -> shared.collect(_ -> awaitCancellation()));
            advanceUntilIdle();
            assertThat(emitted).hasValue(6);
            stuck.cancel();
            advanceUntilIdle();
            assertThat(emitted).hasValue(100);
        });
    }

    @Test
    void aCollectorThatStaysGetsAllWhateverHappensToAnother() {
        Explored.everyWay(100, somewhere -> {
            runs.set(0);
            Flow<Integer> shared = source(true).buffer(0).broadcastIn(currentScope(), SharingStarted.LAZILY, 0);
            Deferred<String> stays = async(() -> outcome(shared));
            somewhere.cancel(() -> shared.catchError((_, _) -> {}).collect(_ -> delay(15)));
            assertThat(stays.await()).isEqualTo("[11, 12, 13] IOException");
        });
    }
}
