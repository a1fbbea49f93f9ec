package dev.weft.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.weft.bench.Row.Goal;
import java.util.List;
import java.util.OptionalLong;
import org.junit.jupiter.api.Test;

class TableTest {
    @Row(
            title = "Work",
            goals = {
                @Goal(
                        times = 2,
                        peers = {"kotlinx", "rxjava"}),
                @Goal(of = "untuned", times = 0.5, peers = "kotlinx", when = "size=64")
            })
    private static final class Work {}

    private final Table table = new Table();

    private void add(String param, String contender, double nanos) {
        table.add(Work.class.getAnnotation(Row.class), List.of(param), contender, nanos);
    }

    @Test
    void showsTimesRatiosAndTheGoalsThatApply() {
        add("size=1", "rxjava", 3000);
        add("size=1", "kotlinx", 100);
        add("size=1", "weft", 50);
        add("size=64", "untuned", 400);
        add("size=64", "kotlinx", 100);

        assertThat(table.render().lines())
                .containsExactly(
                        "| ns/op (and its ratio to weft) | weft | untuned | kotlinx | rxjava | Targets |",
                        "|---|--:|--:|--:|--:|---|",
                        "| Work, size=1 | 50.0 |  | 100 (2.00x) | 3,000 (60.00x) | weft 2x kotlinx and rxjava: met (2.00x) |",
                        "| Work, size=64 |  | 400 | 100 |  | weft 2x kotlinx and rxjava: not measured;"
                                + " untuned 0.5x kotlinx: **missed** (0.25x) |");
    }

    @Test
    void aNearMissOfTheFastestPeerIsAMiss() {
        add("size=1", "weft", 1000);
        add("size=1", "kotlinx", 9000);
        add("size=1", "rxjava", 1999);

        assertThat(table.render()).contains("**missed** (1.99x)");
    }

    @Test
    void aGoalMustNameContendersOfItsRow() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Family.of(Work.class, List.of("weft", "kotlinx")))
                .withMessageContaining("rxjava");
    }

    @Test
    void everyBenchmarkIsDiscoveredAsAValidRow() {
        assertThat(Family.discover())
                .filteredOn(family -> family.name().equals("AsyncAwait"))
                .singleElement()
                .satisfies(family ->
                        assertThat(family.contenders()).containsExactly("weft", "untuned", "kotlinx", "threads"));
    }

    @Test
    void theMemoryTargetNeedsBothAFinishAndASmallFootprint() {
        assertThat(memoryVerdict(OptionalLong.of(2000), 1100)).endsWith(": met");
        assertThat(memoryVerdict(OptionalLong.of(2000), 1101)).endsWith("**missed**");
        assertThat(memoryVerdict(OptionalLong.empty(), 900)).endsWith("**missed**");
    }

    private static String memoryVerdict(OptionalLong millis, long bytes) {
        return new Footprint.Figures("weft", millis, OptionalLong.of(bytes))
                .cells()
                .getLast();
    }
}
