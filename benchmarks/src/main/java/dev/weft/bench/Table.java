package dev.weft.bench;

import static java.util.stream.Collectors.joining;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Stream;

/** Collects timings and renders them, with their ratios and verdicts, as Markdown. */
final class Table {
    private record Line(Row row, List<String> params) {}

    private final Map<Line, Map<String, Double>> lines = new LinkedHashMap<>();
    private final SortedSet<String> columns = new TreeSet<>(Contenders.COLUMN_ORDER);

    /** Records a cell. Each parameter is written {@code name=value}. */
    void add(Row row, List<String> params, String contender, double nanosPerOp) {
        columns.add(contender);
        lines.computeIfAbsent(new Line(row, params), _ -> new HashMap<>()).put(contender, nanosPerOp);
    }

    String render() {
        var header = new ArrayList<>(List.of("ns/op (and its ratio to weft)"));
        header.addAll(columns);
        header.add("Targets");
        var body = new ArrayList<List<String>>();
        lines.forEach((line, times) -> body.add(cells(line, times)));
        return markdown(header, body);
    }

    /** A table whose first and last columns are text, with right-aligned figures between. */
    static String markdown(List<String> header, List<List<String>> body) {
        String rule = "|---|" + "--:|".repeat(header.size() - 2) + "---|\n";
        return markdownLine(header)
                + rule
                + body.stream().map(Table::markdownLine).collect(joining());
    }

    private static String markdownLine(List<String> cells) {
        return "| " + String.join(" | ", cells) + " |\n";
    }

    private List<String> cells(Line line, Map<String, Double> times) {
        var cells = new ArrayList<String>();
        cells.add(Stream.concat(Stream.of(line.row().title()), line.params().stream())
                .collect(joining(", ")));
        columns.forEach(contender -> cells.add(timing(contender, times)));
        cells.add(Stream.of(line.row().goals())
                .filter(goal -> line.params().containsAll(List.of(goal.when())))
                .map(goal -> verdict(goal, times))
                .collect(joining("; ")));
        return cells;
    }

    private static String timing(String contender, Map<String, Double> times) {
        Double nanos = times.get(contender);
        if (nanos == null) {
            return "";
        }
        String figure = String.format(Locale.ROOT, nanos < 100 ? "%.1f" : "%,.0f", nanos);
        Double weft = times.get(Row.WEFT);
        return weft == null || contender.equals(Row.WEFT) ? figure : figure + " (" + ratio(nanos / weft) + ")";
    }

    private static String verdict(Row.Goal goal, Map<String, Double> times) {
        String target = "%s %sx %s: "
                .formatted(
                        goal.of(),
                        BigDecimal.valueOf(goal.times()).stripTrailingZeros().toPlainString(),
                        String.join(" and ", goal.peers()));
        Double own = times.get(goal.of());
        if (own == null || !times.keySet().containsAll(List.of(goal.peers()))) {
            return target + "not measured";
        }
        double fastestPeer =
                Stream.of(goal.peers()).mapToDouble(times::get).min().orElseThrow();
        double reached = fastestPeer / own;
        return target + (reached >= goal.times() ? "met" : "**missed**") + " (" + ratio(reached) + ")";
    }

    /** Rounds down, so that a near miss never reads as the target itself. */
    private static String ratio(double value) {
        return BigDecimal.valueOf(value).setScale(2, RoundingMode.DOWN) + "x";
    }
}
