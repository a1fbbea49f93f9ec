package dev.weft.flow;

import static dev.weft.Coroutines.currentJob;
import static dev.weft.Coroutines.delay;
import static dev.weft.test.TestCoroutines.backgroundScope;
import static dev.weft.test.TestCoroutines.runTest;
import static org.assertj.core.api.Assertions.assertThat;

import dev.weft.CoroutineName;
import dev.weft.Dispatchers;
import dev.weft.channel.Overflow;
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

    @Test
    void flowOnAndARendezvousHaveNoEffectOnAHotFlow() {
        var shared = MutableSharedFlow.<Integer>create();
        var state = MutableStateFlow.of(0);
        for (Flow<Integer> hot : List.of(shared, shared.asSharedFlow(), state, state.mapState(n -> n + 1))) {
            assertThat(hot.flowOn(Dispatchers.IO)).isSameAs(hot);
            assertThat(hot.buffer(0)).isSameAs(hot);
            assertThat(hot.buffer(1)).isNotSameAs(hot);
        }
        assertThat(state.buffer(1, Overflow.DROP_OLDEST)).isSameAs(state);
        assertThat(shared.conflate()).isNotSameAs(shared);
    }
}
