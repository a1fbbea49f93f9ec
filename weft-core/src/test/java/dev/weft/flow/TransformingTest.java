package dev.weft.flow;

import static dev.weft.test.TestCoroutines.runTest;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class TransformingTest extends ColdFlowFixture {
    private final Flow<String> words = Flow.of("a", null, null, "bb", "cc");

    @Test
    void mapsAndFilters() {
        runTest(() -> {
            assertThat(words.map(word -> word + "!").toList()).containsExactly("a!", "null!", "null!", "bb!", "cc!");
            assertThat(words.mapNotNull(word -> word).toList()).containsExactly("a", "bb", "cc");
            assertThat(words.filter(word -> word == null).toList()).containsExactly(null, null);
            assertThat(words.filterNot(word -> word == null).toList()).containsExactly("a", "bb", "cc");
            assertThat(Flow.of(1, "a", null).ofType(String.class).toList()).containsExactly("a");
        });
    }

    @Test
    void transformEmitsAnyNumberOfValues() {
        runTest(() -> {
            Flow<Integer> flow = Flow.of(2, 0, 1).transform((count, out) -> out.emitAll(Flow.range(0, count)));
            assertThat(flow.toList()).containsExactly(0, 1, 0);
        });
    }

    @Test
    void onEachRunsBeforeTheCollector() {
        runTest(() -> {
            Flow.of(1, 2).onEach(value -> log("saw " + value)).collect(this::log);
            assertTrace("saw 1", "1", "saw 2", "2");
        });
    }

    @Test
    void stateStartsAfreshInEachCollection() {
        runTest(() -> {
            var flow = Flow.of(1, 2, 3)
                    .drop(1)
                    .runningReduce(Integer::sum)
                    .withIndex()
                    .take(2);
            for (int round = 0; round < 2; round++) {
                assertThat(flow.toList()).containsExactly(new IndexedValue<>(0, 2), new IndexedValue<>(1, 5));
            }
        });
    }

    @Test
    void runningTotalsMayBeNull() {
        runTest(() -> {
            assertThat(Flow.of(1, 2)
                            .scan((String) null, (total, value) -> total + "" + value)
                            .toList())
                    .containsExactly(null, "null1", "null12");
            assertThat(Flow.of(null, "a")
                            .runningReduce((total, value) -> total + value)
                            .toList())
                    .containsExactly(null, "nulla");
        });
    }

    @Test
    void repeatsAreLeftOut() {
        runTest(() -> {
            assertThat(words.drop(1).distinctUntilChanged().toList()).containsExactly(null, "bb", "cc");
            assertThat(Flow.of("a", "b", "cc", "d")
                            .distinctUntilChangedBy(String::length)
                            .toList())
                    .containsExactly("a", "cc", "d");
        });
    }

    @Test
    void lastChunkMayBeShorter() {
        runTest(() -> {
            assertThat(timeline(at(1, 2, 3).chunked(2))).isEqualTo("[1, 2]@2 [3]@3 end@3");
            assertThat(Flow.empty().chunked(2).toList()).isEmpty();
        });
    }

    @Test
    void ownOperatorKeepsTheChainFluent() {
        runTest(() -> {
            assertThat(Flow.of(1)
                            .let(flow -> flow.concat(flow))
                            .map(value -> value + 1)
                            .toList())
                    .containsExactly(2, 2);
        });
    }
}
