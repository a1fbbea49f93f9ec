package dev.weft.bench;

import static java.util.Comparator.comparing;
import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** Collects the cells and renders them, with their ratios, verdicts and means, as Markdown. */
final class Table {
    private final Map<Line, Map<String, List<Cell>>> lines = new LinkedHashMap<>();
    private final SortedSet<String> columns = new TreeSet<>(Contenders.COLUMN_ORDER);
    private final long rowsInMean;

    /** The mean gets its verdict only once it covers {@code rowsInMean} rows. */
    Table(long rowsInMean) {
        this.rowsInMean = rowsInMean;
    }

    /** Adds one round of a cell. */
    void add(Line line, String contender, Cell cell) {
        columns.add(contender);
        lines.computeIfAbsent(line, _ -> new HashMap<>())
                .computeIfAbsent(contender, _ -> new ArrayList<>())
                .add(cell);
    }

    /** The rows by group, and within a group as they came. */
    List<Result> results() {
        return lines.entrySet().stream()
                .map(entry -> resultOf(entry.getKey(), entry.getValue()))
                .sorted(comparing(result -> result.line().group()))
                .toList();
    }

    private static Result resultOf(Line line, Map<String, List<Cell>> rounds) {
        var cells = new HashMap<String, Cell>();
        rounds.forEach((contender, its) -> cells.put(contender, Cell.of(its, line.unit())));
        return new Result(line, cells);
    }

    String render() {
        var text = new StringBuilder(row("Row (ratios: above 1, Weft is better)", "Unit", name -> name, "Targets"));
        text.append("|---|---|").append("--:|".repeat(columns.size())).append("---|\n");
        text.append(means());
        Group group = null;
        for (Result result : results()) {
            Line line = result.line();
            if (line.group() != group) {
                group = line.group();
                text.append(heading(group.title));
            }
            text.append(row(line.title(), line.unit().label, result::text, result.verdicts()));
        }
        return text.toString();
    }

    private String means() {
        Summary all = Summary.of(results().stream());
        if (all.rows() == 0) {
            return "";
        }
        String verdict = all.rows() == rowsInMean
                ? Result.verdict(all.geometricMean() >= Summary.GOAL)
                : "needs all " + rowsInMean + " rows";
        String target = "weft " + Unit.plain(Summary.GOAL) + "x kotlinx: " + verdict;
        var text = new StringBuilder(heading(Summary.TITLE));
        for (var average : Summary.averages(results()).entrySet()) {
            text.append(mean(average.getKey(), average.getValue(), target));
            target = ""; // only the first has one
        }
        return text.toString();
    }

    private String mean(String title, double ratio, String target) {
        return row(title, "ratio", name -> name.equals(Row.KOTLINX) ? Unit.formatRatio(ratio) : "", target);
    }

    private String heading(String title) {
        return row("**" + title + "**", "", _ -> "", "");
    }

    private String row(String title, String unit, UnaryOperator<String> cellOfContender, String targets) {
        return Stream.of(Stream.of(title, unit), columns.stream().map(cellOfContender), Stream.of(targets))
                .flatMap(cells -> cells)
                .collect(joining(" | ", "| ", " |\n"));
    }
}
