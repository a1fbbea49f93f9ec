package dev.weft.bench;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class TableTest {
    private final Table table = new Table(_ -> 4);

    private void add(Line line, String contender, double figure) {
        table.add(line, contender, new Cell.Figure(figure));
    }

    private void addRatio(Group group, double ratio) {
        var line = new Line(group, "At " + ratio, Unit.NANOS);
        add(line, "weft", 100);
        add(line, "kotlinx", 100 * ratio);
    }

    @Test
    void ordersRowsByGroupAndShowsRatiosAboveOneWhereWeftIsBetter() {
        var time = new Line(Group.SWING, "Time", Unit.NANOS, new Target.Beats("weft", 2, List.of("kotlinx")));
        var rate = new Line(Group.PROGRAMS, "Rate", Unit.PER_SECOND);
        var errors = new Line(Group.PROGRAMS, "Errors", Unit.COUNT);
        add(time, "rxjava", 3000);
        add(time, "kotlinx", 100);
        add(time, "weft", 50);
        add(rate, "weft", 3000);
        add(rate, "kotlinx", 1000);
        add(errors, "weft", 1);
        add(errors, "kotlinx", 2);

        assertThat(table.render()).isEqualTo("""
                | Row (ratios: above 1, Weft is better) | Unit | weft | kotlinx | rxjava | Targets |
                | --- | --- | --: | --: | --: | --- |
                | **Whole programs** |  |  |  |  |  |
                | Rate | 1/s | 3,000 | 1,000 (3.0x) |  |  |
                | Errors | count | 1 | 2 |  |  |
                | **Swing** |  |  |  |  |  |
                | Time | ns/op | 50 | 100 (2.0x) | 3,000 (60x) | weft 2x kotlinx: met (2.0x) |
                """);
    }

    @Test
    void severalRoundsGiveTheirMedianAndHideNoMishap() {
        var time = new Line(Group.PROGRAMS, "Time", Unit.NANOS);
        var errors = new Line(Group.PROGRAMS, "Errors", Unit.COUNT);
        List.of(900, 100, 200).forEach(figure -> add(time, "weft", figure));
        List.of(0, 3, 0).forEach(count -> add(errors, "weft", count));
        add(time, "kotlinx", 100);
        table.add(time, "kotlinx", Cell.Failure.HUNG);
        add(time, "kotlinx", 100);

        assertThat(table.render()).contains("| Time | ns/op | 200 [100–900] | **hung** |", "| Errors | count | 3 |");
    }

    @Test
    void aNearMissOfTheFastestPeerIsAMiss() {
        var line = new Line(Group.SWING, "Work", Unit.NANOS, new Target.Beats("weft", 2, List.of("kotlinx", "rxjava")));
        add(line, "weft", 1000);
        add(line, "kotlinx", 9000);
        assertThat(table.render()).contains("weft 2x kotlinx and rxjava: not measured");

        add(line, "rxjava", 1999);
        assertThat(table.render()).contains("**missed** (1.9x)");
    }

    @Test
    void aLimitHasAVerdictForEachScheduler() {
        var line = new Line(Group.SCALE, "Size", Unit.BYTES, new Target.AtMost(1100));
        add(line, "weft", 1100);
        add(line, "untuned", 1101);

        assertThat(table.render()).contains("at most 1100: weft met, untuned **missed** (1101)");
    }

    @Test
    void aLowerLimitHasOneToo() {
        var line = new Line(Group.REMOTE, "Rate", Unit.PER_SECOND, new Target.AtLeast(1100));
        add(line, "weft", 1100);
        add(line, "untuned", 1099);

        assertThat(table.render()).contains("at least 1100: weft met, untuned **missed** (1099)");
    }

    @Test
    void figuresHaveTwoSignificantDigitsAndCountsAreExact() {
        assertThat(Stream.of(0.0, 0.0345, 6.04, 9.96, 56.6, 1175.0, 14_648.0).map(Unit.NANOS::format))
                .containsExactly("0", "0.035", "6.0", "10", "57", "1,200", "15,000");
        assertThat(Unit.COUNT.format(1234)).isEqualTo("1234");
    }

    @Test
    void tenTimesTheSizeMayDoubleTheCost() {
        var small = new Line(Group.SCALE, "Small", Unit.NANOS);
        var large = new Line(Group.SCALE, "Large", Unit.NANOS, new Target.Scales("Small"));
        add(large, "weft", 200);
        add(large, "untuned", 210);
        assertThat(table.render()).contains("weft not measured, untuned not measured");

        add(small, "weft", 100);
        add(small, "untuned", 100);
        assertThat(table.render()).contains("weft met (2.00x), untuned **missed** (2.10x)");
    }

    @Test
    void aRowMayBeHeldToTheFigureOfAnother() {
        var alone = new Line(Group.TIMEOUTS, "Alone", Unit.MILLIS);
        var crowded =
                new Line(Group.TIMEOUTS, "Crowded", Unit.MILLIS, new Target.AtMostTimes(1, "Alone", "the time alone"));
        add(alone, "weft", 100);
        add(alone, "untuned", 100);
        add(crowded, "weft", 100);
        add(crowded, "untuned", 110);
        assertThat(table.render()).contains("at most 1x the time alone: weft met (1.00x), untuned **missed** (1.10x)");
    }

    @Test
    void everySmallRowWithPlainThreadsAsksUntunedToKeepUp() {
        var line = new Line(Group.SWING, "Work", Unit.NANOS);
        add(line, "untuned", 100);
        add(line, "threads", 79);

        assertThat(table.render()).contains("untuned 0.8x threads: **missed** (0.79x)");
        assertThat(table.renderFigures()).doesNotContain("Targets", "missed").endsWith("| Work | ns/op | 100 | 79 |\n");
    }

    @Test
    void aFailedOrHungCellShowsAndMissesItsTargets() {
        var beats = new Target.Beats("weft", 1, List.of("kotlinx"));
        var line = new Line(Group.RUNTIME, "Work", Unit.MILLIS, beats, new Target.Finishes());
        table.add(line, "weft", Cell.Failure.HUNG);
        table.add(line, "untuned", Cell.Failure.FAILED);
        add(line, "kotlinx", 5);

        assertThat(table.render())
                .contains("| **hung** | **failed** | 5.0 | weft 1x kotlinx: **missed**;"
                        + " finishes: weft **missed**, untuned **missed** |")
                .doesNotContain("mean");
    }

    @Test
    void theMeanCoversWinsAndLossesOfItsFourGroupsAlone() {
        addRatio(Group.RUNTIME, 500);
        addRatio(Group.CHANNELS, 3);
        addRatio(Group.LOCKS, 0.1);
        addRatio(Group.FLOWS, 2);
        addRatio(Group.SKIPPED, 370);
        addRatio(Group.PROGRAMS, 77);
        addRatio(Group.SWING, 0.01);
        add(new Line(Group.LOCKS, "Weft alone", Unit.NANOS), "weft", 1);

        assertThat(table.render().lines())
                .containsSequence(
                        "| Geometric mean of 4 | ratio |  | 4.1x | weft 1.5x kotlinx: met |",
                        "| Median of 4 | ratio |  | 2.4x |  |");
    }

    @Test
    void theWallTimesOfTheSocketProgramsHaveAMeanOfTheirOwnAtTheTop() {
        addRatio(Group.FLOWS, 9);
        for (double threads : List.of(80.0, 100.0, 125.0, 256.0)) {
            for (Line line : ProgramLines.ofSockets("At " + threads)) {
                add(line, "weft", 100);
                add(line, "threads", line.isHeadline() ? threads : 9000);
            }
        }

        assertThat(table.render())
                .containsSubsequence(
                        "| Geometric mean of 4 | ratio |  |  | 1.2x | weft 1.3x threads: **missed** |",
                        "**Whole programs**",
                        "weft 1x threads: **missed** (0.80x)",
                        "| Geometric mean of 1 | ratio |  | 9.0x |  |",
                        "**Flows**");
    }

    @Test
    void theMeanHasNoVerdictUntilAllItsRowsAreMeasured() {
        List.of(1.0, 3.0, 9.0).forEach(ratio -> addRatio(Group.FLOWS, ratio));
        assertThat(table.render()).contains("weft 1.5x kotlinx: needs all 4 rows", "| Median of 3 | ratio |  | 3.0x |");

        addRatio(Group.FLOWS, 0.18);
        assertThat(table.render()).contains("| 1.4x | weft 1.5x kotlinx: **missed** |");
    }
}
