package dev.weft;

import static dev.weft.Coroutines.currentJob;
import static dev.weft.Coroutines.delay;
import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.nonCancellable;
import static dev.weft.test.TestCoroutines.runTest;
import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import java.time.Duration;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ShutdownTest extends TracedTest {
    private void work(CoroutineScope scope, String name, long millis, long cleanupMillis) {
        scope.launch(() -> {
            try {
                delay(millis);
                logTime(name + " done");
            } catch (CancelledError cancelled) {
                logTime(name + " cancelled");
                nonCancellable(() -> delay(cleanupMillis));
                throw cancelled;
            }
        });
    }

    private void shutDown(CoroutineScope scope) {
        logTime("ended " + scope.shutdown(ofMillis(100), ofMillis(10)));
    }

    @Test
    void returnsAsSoonAsTheWorkIsDoneAndStartsNothingLazy() {
        runTest(() -> {
            var scope = CoroutineScope.supervised();
            work(scope, "short", 30, 0);
            scope.launch(Start.LAZY, () -> log("lazy"));
            shutDown(scope);
            assertThat(scope.job().isCompleted()).isTrue();
        });
        assertTrace("short done at 30 ms", "ended true at 30 ms");
    }

    @Test
    void cancelsWhatOutlastsTheGraceAndWaitsForItsCleanup() {
        runTest(() -> {
            var scope = CoroutineScope.create();
            work(scope, "short", 30, 0);
            work(scope, "long", 500, 5);
            shutDown(scope);
        });
        assertTrace("short done at 30 ms", "long cancelled at 100 ms", "ended true at 105 ms");
    }

    @Test
    void givesUpOnASlowCleanup() {
        runTest(() -> {
            var scope = CoroutineScope.create();
            work(scope, "slow", 500, 50);
            shutDown(scope);
        });
        assertTrace("slow cancelled at 100 ms", "ended false at 110 ms");
    }

    @Test
    void takesNewWorkFromInsideOnly() {
        runTest(() -> {
            var scope = CoroutineScope.supervised();
            scope.launch(() -> {
                delay(10);
                log("inside, active " + scope.isActive());
                work(scope, "follow-up", 10, 0);
            });
            launch(() -> {
                delay(5);
                log("outside, active " + scope.isActive());
                log("refused " + scope.launch(() -> log("ran")).isCancelled());
            });
            shutDown(scope);
        });
        assertTrace(
                "outside, active false",
                "refused true",
                "inside, active true",
                "follow-up done at 20 ms",
                "ended true at 20 ms");
    }

    @Test
    void worksInACancelledCallerAndASecondTime() {
        runTest(() -> launch(() -> {
            var scope = CoroutineScope.create();
            work(scope, "short", 30, 0);
            currentJob().cancel();
            shutDown(scope);
            log("again " + scope.shutdown(Duration.ZERO, Duration.ZERO));
        }));
        assertTrace("short done at 30 ms", "ended true at 30 ms", "again true");
    }

    @Test
    void refusesMisuseAndLeavesTheScopeOpen() {
        try (var scope = CoroutineScope.supervised()) {
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> scope.shutdown(ofMillis(-1), NEVER))
                    .withMessageContaining("grace");
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> scope.shutdown(NEVER, ofMillis(-1)))
                    .withMessageContaining("cleanup");
            assertThatIllegalStateException()
                    .isThrownBy(scope.async(() -> scope.shutdown(NEVER, NEVER))::await)
                    .withMessageContaining("would wait for itself");
            assertThatIllegalStateException()
                    .isThrownBy(() -> CoroutineScope.global().shutdown(NEVER, NEVER));
            assertThat(scope.isActive()).isTrue();
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"DEFAULT", "LAZY"})
    void waitsForCoroutinesThatEachStartTheNextAndEnd(Start start) {
        for (int round = 0; round < (STRESS ? 5_000 : 50); round++) {
            var scope = CoroutineScope.create();
            var finished = new AtomicBoolean();
            Runnable next = () -> finished.set(true);
            for (int i = 0; i < 200; i++) {
                Runnable successor = next;
                Job lazy = scope.launch(Start.LAZY, successor::run); // if never started, it lengthens the search
                next = start == Start.LAZY ? lazy::start : () -> scope.launch(successor::run);
            }
            next.run();
            assertThat(scope.shutdown(NEVER, NEVER)).isTrue();
            assertThat(finished)
                    .as("the last of the relay ran in round %d", round)
                    .isTrue();
        }
    }
}
