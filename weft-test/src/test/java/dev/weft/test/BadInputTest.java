package dev.weft.test;

import static dev.weft.Coroutines.delay;
import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.runBlocking;
import static dev.weft.test.TestCoroutines.advanceTimeBy;
import static dev.weft.test.TestCoroutines.advanceUntilIdle;
import static dev.weft.test.TestCoroutines.currentTime;
import static dev.weft.test.TestCoroutines.exploreSchedules;
import static dev.weft.test.TestCoroutines.realTime;
import static dev.weft.test.TestCoroutines.replaySchedule;
import static dev.weft.test.TestCoroutines.runTest;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofNanos;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weft.Action;
import dev.weft.Dispatchers;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

class BadInputTest {

    @Test
    void theClockCannotGoBackwards() {
        runTest(() -> {
            delay(5);
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> advanceTimeBy(ofNanos(-1)))
                    .withMessageContaining("backwards");
            assertThat(currentTime()).isEqualTo(ofMillis(5));
        });
    }

    @Test
    void theClocksFunctionsNeedATest() {
        runTest(() -> delay(1));
        refusedOutsideATest("currentTime", TestCoroutines::currentTime);
        refusedOutsideATest("instantSource", TestCoroutines::instantSource);
        refusedOutsideATest("runCurrent", TestCoroutines::runCurrent);
        refusedOutsideATest("advanceTimeBy", () -> advanceTimeBy(ofSeconds(1)));
        refusedOutsideATest("advanceUntilIdle", TestCoroutines::advanceUntilIdle);
        refusedOutsideATest("backgroundScope", TestCoroutines::backgroundScope);
        refusedOutsideATest("realTime", () -> realTime(() -> 1));
    }

    @Test
    void testsCannotBeNested() {
        List<Action<RuntimeException>> nestings = List.of(
                () -> runTest(() -> {}),
                () -> launch(Dispatchers.IO, () -> runTest(() -> {})),
                () -> realTime(() -> runTest(() -> {})),
                () -> exploreSchedules(1, () -> {}),
                () -> replaySchedule(1, () -> {}));
        assertThat(nestings)
                .allSatisfy(nesting -> assertThatIllegalStateException()
                        .isThrownBy(() -> runTest(nesting))
                        .withMessageContaining("nested"));
    }

    @Test
    void theClockCannotBeMovedFromRealTime() {
        assertThatIllegalStateException()
                .isThrownBy(() -> runTest(() -> realTime(() -> advanceUntilIdle())))
                .withMessageContaining("cannot be called in realTime");
    }

    @Test
    void limitsAndRunsMustBePositive() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> runTest(Duration.ZERO, () -> {}))
                .withMessageContaining("limit");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> replaySchedule(ofSeconds(-1), 1, () -> {}))
                .withMessageContaining("limit");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> exploreSchedules(0, () -> {}))
                .withMessageContaining("runs");
    }

    @Test
    void aNullArgumentIsNamed() {
        assertThatThrownBy(() -> runTest(null)).hasMessageContaining("body");
        assertThatThrownBy(() -> runTest(null, () -> {})).hasMessageContaining("limit");
        assertThatThrownBy(() -> runTest(() -> advanceTimeBy(null))).hasMessageContaining("duration");
    }

    private static void refusedOutsideATest(String name, Action<RuntimeException> function) {
        String message = name + " was called outside runTest";
        assertThatIllegalStateException().isThrownBy(function::run).withMessageContaining(message);
        assertThatIllegalStateException()
                .isThrownBy(() -> runBlocking(function))
                .withMessageContaining(message);
    }
}
