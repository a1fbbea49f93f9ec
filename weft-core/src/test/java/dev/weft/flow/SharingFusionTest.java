package dev.weft.flow;

import static dev.weft.Coroutines.currentJob;
import static dev.weft.Coroutines.delay;
import static dev.weft.test.TestCoroutines.backgroundScope;
import static dev.weft.test.TestCoroutines.runTest;
import static org.assertj.core.api.Assertions.assertThat;

import dev.weft.CoroutineName;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class SharingFusionTest {
    @Test
    void conflateBeforeShareInLetsASlowSubscriberSkipToTheLatest() {
        runTest(() -> {
            var shared = Flow.range(1, 10)
                    .onEach(_ -> delay(1))
                    .conflate()
                    .shareIn(backgroundScope(), SharingStarted.LAZILY);
            assertThat(shared.onEach(_ -> delay(100)).take(2).toList()).containsExactly(1, 9);
        });
    }

    @Test
    void aBufferBeforeShareInSetsHowFarTheSourceRunsAhead() {
        runTest(() -> {
            List<Integer> produced = new ArrayList<>();
            var shared = Flow.range(1, 100)
                    .onEach(produced::add)
                    .buffer(2)
                    .shareIn(backgroundScope(), SharingStarted.LAZILY);
            shared.onEach(_ -> delay(100))
                    .take(1)
                    .collect(_ -> assertThat(produced).containsExactly(1, 2, 3, 4));
        });
    }

    @Test
    void flowOnBeforeShareInStillSetsTheContextOfTheSource() {
        runTest(() -> {
            var names = Flow.<String>flow(out -> out.emit(currentJob().name())).flowOn(new CoroutineName("source"));
            assertThat(names.shareIn(backgroundScope(), SharingStarted.LAZILY).first())
                    .isEqualTo("source");
        });
    }
}
