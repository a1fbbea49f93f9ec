package dev.weft.bench;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PublishedTest {
    private static final Line LOCK = new Line(Group.LOCKS, "Lock", Unit.NANOS, new Target.AtMost(1));
    private static final Line FLOW = new Line(Group.FLOWS, "Flow", Unit.NANOS);

    @TempDir
    Path directory;

    private Published read(Line... lines) throws IOException {
        var rows = new LinkedHashMap<Line, Set<String>>();
        Stream.of(lines).forEach(line -> rows.put(line, Set.of("weft", "kotlinx")));
        return new Published(directory.resolve("published.tsv"), new Catalog(rows));
    }

    private static List<Cell> rounds(double median) {
        return List.of(new Cell.Figure(median * 2), new Cell.Figure(median), new Cell.Figure(median - 1));
    }

    private void publish(Line line, double weft, double kotlinx, String setting) throws IOException {
        var result = new Result(line, Map.of("weft", rounds(weft), "kotlinx", rounds(kotlinx)));
        read(LOCK, FLOW).update(List.of(result), setting);
    }

    @Test
    void aRunReplacesItsOwnRowsAndKeepsTheOthers() throws IOException {
        publish(LOCK, 90, 90, "First");
        publish(FLOW, 10, 20, "Second");
        publish(LOCK, 10, 90, "Third");

        Published published = read(LOCK, FLOW);
        assertThat(published.caption()).isEqualTo("Third; Second");
        assertThat(published.table().renderFigures().lines().skip(3))
                .containsExactly(
                        "| Geometric mean of 2 | ratio |  | 4.2x |",
                        "| Median of 2 | ratio |  | 4.2x |",
                        "| **Locks** |  |  |  |",
                        "| Lock | ns/op | 10 [9.0–20] | 90 [89–180] (9.0x) |",
                        "| **Flows** |  |  |  |",
                        "| Flow | ns/op | 10 [9.0–20] | 20 [19–40] (2.0x) |");
    }

    @Test
    void theMeanWaitsForAllItsRows() throws IOException {
        publish(LOCK, 10, 90, "Here");

        Published published = read(LOCK, FLOW);
        assertThat(published.missing()).containsExactly("Flow");
        assertThat(published.table().renderFigures()).contains("Lock").doesNotContain("mean");
        assertThat(Chart.draw(published.table(), "")).contains("Lock").doesNotContain("mean");
    }

    @Test
    void aRowThatLacksAContenderReplacesNothing() throws IOException {
        publish(LOCK, 10, 90, "First");
        read(LOCK, FLOW).update(List.of(new Result(LOCK, Map.of("weft", rounds(5)))), "Second");

        assertThat(read(LOCK, FLOW).table().renderFigures()).contains("| 10 [9.0–20] | 90 [89–180] (9.0x) |");
    }

    @Test
    void aFailureIsKeptAndARowThatIsGoneIsNot() throws IOException {
        publish(LOCK, 10, 90, "First");
        var hung = new Result(FLOW, Map.of("weft", List.of(Cell.Failure.HUNG), "kotlinx", rounds(20)));
        read(FLOW).update(List.of(hung), "Second");

        assertThat(read(LOCK, FLOW).table().renderFigures())
                .contains("**hung**")
                .doesNotContain("Lock");
    }
}
