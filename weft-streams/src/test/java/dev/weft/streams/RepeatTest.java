package dev.weft.streams;

import static dev.weft.test.TestCoroutines.advanceTimeBy;
import static dev.weft.test.TestCoroutines.advanceUntilIdle;
import static dev.weft.test.TestCoroutines.currentTime;
import static dev.weft.test.TestCoroutines.runTest;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(30)
class RepeatTest {
    private final CancellableManager manager = new CancellableManager();
    private final List<String> log = new ArrayList<>();

    private void note(Object event) {
        log.add(event + " at " + currentTime().toSeconds());
    }

    @Test
    void switchesEveryPeriodUntilCancelled() {
        runTest(() -> {
            Publishers.repeat(
                            ofSeconds(10),
                            () -> Publishers.just("stale").delay(ofSeconds(11)).startWith("fresh"))
                    .subscribe(manager, this::note);
            advanceTimeBy(ofSeconds(25));
            manager.cancel();
            advanceUntilIdle();
        });
        assertThat(log).containsExactly("fresh at 0", "fresh at 10", "fresh at 20");
    }

    @Test
    void outlastsCompletionButNotAnError() {
        runTest(() -> {
            Publishers.repeat(ofSeconds(10), () -> {
                        if (log.size() == 2) {
                            throw new StreamsProcessorException("failed");
                        }
                        return Publishers.just("value");
                    })
                    .subscribe(manager, this::note, failure -> note(failure.getMessage()));
            advanceUntilIdle();
        });
        assertThat(log).containsExactly("value at 0", "value at 10", "failed at 20");
    }

    @Test
    void refusesAPeriodOfZero() {
        assertThatThrownBy(() -> Publishers.repeat(ofSeconds(0), Publishers::empty))
                .hasMessageContaining("period");
    }
}
