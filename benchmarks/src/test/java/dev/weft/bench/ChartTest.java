package dev.weft.bench;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;

class ChartTest {
    private static Result result(String title, Cell kotlinx) {
        return new Result(
                new Line(Group.SWING, title, Unit.NANOS), Map.of("weft", new Cell.Figure(1), "kotlinx", kotlinx));
    }

    @Test
    void barsAreLogarithmicAroundOneAndEndWithTheScale() {
        String svg = Chart.draw(
                Stream.of(1.0, 2.0, 4.0, 0.5, 20.0, 500.0, 0.001)
                        .map(ratio -> result("Work", new Cell.Figure(ratio)))
                        .toList(),
                "");

        var lengths = Pattern.compile("d=\"M(\\d+) \\d+ H(\\d+)")
                .matcher(svg)
                .results()
                .map(bar -> Integer.parseInt(bar.group(2)) - Integer.parseInt(bar.group(1)));
        assertThat(lengths).containsExactly(0, 51, 102, -51, 220, 220, -220);
        assertThat(svg).contains(">500.00x<", ">0.0010x<");
    }

    @Test
    void isWellFormedAndLeavesOutRowsWithoutARatio() throws Exception {
        String svg = Chart.draw(
                List.of(result("`a` < b & c", new Cell.Figure(2)), result("Broken", Cell.Failure.FAILED)), "Caption");

        var document = DocumentBuilderFactory.newInstance()
                .newDocumentBuilder()
                .parse(new ByteArrayInputStream(svg.getBytes(UTF_8)));
        assertThat(document.getDocumentElement().getTextContent())
                .contains("Caption", "Swing", "a < b & c")
                .doesNotContain("Broken");
    }
}
