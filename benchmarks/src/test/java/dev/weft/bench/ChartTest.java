package dev.weft.bench;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;

class ChartTest {
    private final Table table = new Table(_ -> 1);

    private void add(String title, Cell kotlinx) {
        var line = new Line(Group.SWING, title, Unit.NANOS);
        table.add(line, "weft", new Cell.Figure(1));
        table.add(line, "kotlinx", kotlinx);
    }

    @Test
    void barsAreLogarithmicAroundOneAndEndWithTheScale() {
        Stream.of(1.0, 2.0, 4.0, 0.5, 20.0, 500.0, 0.001).forEach(ratio -> add("At " + ratio, new Cell.Figure(ratio)));
        String svg = Chart.draw(table, "");

        var lengths = Pattern.compile("d=\"M(\\d+) \\d+ H(\\d+)")
                .matcher(svg)
                .results()
                .map(bar -> Integer.parseInt(bar.group(2)) - Integer.parseInt(bar.group(1)));
        assertThat(lengths).containsExactly(0, 51, 102, -51, 220, 220, -220);
        assertThat(svg).contains(">500x<", ">0.0010x<");
    }

    @Test
    void wholeProgramsLeadBesidePlainThreadsWithTheirLosses() {
        add("Small row", new Cell.Figure(9));
        for (Line line : ProgramLines.ofSockets("Echo")) {
            Map.of("weft", 50, "untuned", 400, "kotlinx", 350, "threads", 100)
                    .forEach((contender, figure) -> table.add(line, contender, new Cell.Figure(figure)));
        }

        assertThat(Chart.draw(table, ""))
                .containsSubsequence(
                        "Geometric mean of 1", "Echo: wall time", ">2.0x<", "without the flag", ">0.25x<", "Small row")
                .doesNotContain("percentile", ">7.0x<");
        assertThat(Headlines.render(table.results()).lines().skip(2))
                .containsExactly("| Echo: wall time | 2.0x | 0.25x | 0.28x |");
    }

    @Test
    void isWellFormedAndLeavesOutRowsWithoutARatio() throws Exception {
        add("`a` < b & c", new Cell.Figure(2));
        add("Broken", Cell.Failure.FAILED);
        String svg = Chart.draw(table, "Caption");

        var document = DocumentBuilderFactory.newInstance()
                .newDocumentBuilder()
                .parse(new ByteArrayInputStream(svg.getBytes(UTF_8)));
        assertThat(document.getDocumentElement().getTextContent())
                .contains("Caption", "Swing", "a < b & c")
                .doesNotContain("Broken");
    }
}
