package dev.weft.flow;

import static dev.weft.Coroutines.currentJob;
import static dev.weft.Coroutines.launch;
import static dev.weft.test.TestCoroutines.runTest;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class TerminalsTest extends ColdFlowFixture {
    private final Flow<Integer> numbers = Flow.of(3, 1, 3, 2);
    private final Flow<Integer> nothing = Flow.empty();

    @Test
    void gathersOnAPlainThread() {
        List<Integer> list = new ArrayList<>();
        numbers.collect(list::add);
        assertThat(list).containsExactly(3, 1, 3, 2);
        assertThat(numbers.toSet()).containsExactly(3, 1, 2);
        assertThat(numbers.map(String::valueOf).collect(Collectors.joining("-")))
                .isEqualTo("3-1-3-2");
        assertThat(numbers.count()).isEqualTo(4);
        assertThat(numbers.count(value -> value == 3)).isEqualTo(2);
        assertThat(numbers.reduce(Integer::sum)).isEqualTo(9);
        assertThat(numbers.fold("", (text, value) -> text + value)).isEqualTo("3132");
    }

    @Test
    void foldTakesEachValueThroughAllStagesBeforeTheNext() {
        for (Flow<Integer> source : List.of(Flow.range(1, 4), Flow.of(1, 2, 3))) {
            var steps = new ArrayList<String>();
            String total = source.map(n -> {
                        steps.add("map " + n);
                        return n * 3;
                    })
                    .filter(n -> steps.add("filter " + n) && n % 2 == 1)
                    .fold("", (text, n) -> {
                        steps.add("add " + n);
                        return text + n;
                    });
            assertThat(total).isEqualTo("39");
            assertThat(steps)
                    .containsExactly("map 1", "filter 3", "add 3", "map 2", "filter 6", "map 3", "filter 9", "add 9");
        }
    }

    @Test
    void foldOfALongRangeCarriesItsTotalAndStopsAtOnceWhenCancelled() {
        assertThat(Flow.range(-300, 1000).fold(0L, (sum, n) -> sum + n)).isEqualTo(454_350L);
        var seen = new ArrayList<Integer>();
        runTest(() -> {
            launch(() -> Flow.range(0, 1000).map(n -> n + 1).fold(0, (sum, n) -> {
                seen.add(n);
                if (n == 2) {
                    currentJob().cancel();
                }
                return sum + n;
            }));
        });
        assertThat(seen).containsExactly(1, 2);
    }

    @Test
    void picksOneValue() {
        runTest(() -> {
            assertThat(numbers.first(value -> value < 3)).isEqualTo(1);
            assertThat(numbers.firstOrNull()).isEqualTo(3);
            assertThat(numbers.last()).isEqualTo(2);
            assertThat(numbers.lastOrNull()).isEqualTo(2);
            assertThat(Flow.of(7).single()).isEqualTo(7);
            assertThat(Flow.of(7).singleOrNull()).isEqualTo(7);
        });
    }

    @Test
    void orNullFormsGiveNullWhenThereIsNoAnswer() {
        runTest(() -> {
            assertThat(numbers.firstOrNull(value -> value > 3)).isNull();
            assertThat(nothing.lastOrNull()).isNull();
            assertThat(nothing.singleOrNull()).isNull();
            assertThat(endless(1, 2).singleOrNull()).isNull();
        });
    }

    @Test
    void nullIsAValue() {
        runTest(() -> {
            var flow = Flow.of((String) null);
            assertThat(flow.first()).isNull();
            assertThat(flow.single()).isNull();
            assertThat(flow.last()).isNull();
            assertThat(flow.any(value -> value == null)).isTrue();
        });
    }

    @Test
    void questionsStopAtTheirAnswer() {
        runTest(() -> {
            assertThat(endless(1, 2).any(value -> value == 2)).isTrue();
            assertThat(endless(1, 2).all(value -> value == 1)).isFalse();
            assertThat(endless(1, 2).none(value -> value == 2)).isFalse();
            assertThat(nothing.any(_ -> true)).isFalse();
            assertThat(nothing.all(_ -> false)).isTrue();
        });
    }

    @Test
    void missingOrExtraValueNamesTheFix() {
        runTest(() -> {
            assertThatThrownBy(nothing::first)
                    .isInstanceOf(NoSuchElementException.class)
                    .hasMessageContaining("firstOrNull");
            assertThatThrownBy(nothing::last).hasMessageContaining("lastOrNull");
            assertThatThrownBy(nothing::single).hasMessageContaining("singleOrNull");
            assertThatThrownBy(() -> nothing.reduce(Integer::sum)).hasMessageContaining("fold");
            assertThatThrownBy(numbers::single)
                    .isInstanceOf(IllegalArgumentException.class)
                    .hasMessageContaining("more than one");
        });
    }
}
