package dev.weft.bench;

import static java.util.Comparator.comparing;
import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SequencedMap;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.ToLongFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** Collects the cells and renders them, with their ratios, verdicts and means, as Markdown. */
final class Table {
    private final Map<Line, Map<String, List<Cell>>> lines = new LinkedHashMap<>();
    private final SortedSet<String> columns = new TreeSet<>(Contenders.COLUMN_ORDER);
    private final ToLongFunction<Mean> rowsInMean;

    /** A mean gets its verdict only once it covers {@code rowsInMean} rows. */
    Table(ToLongFunction<Mean> rowsInMean) {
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
                .map(entry -> new Result(entry.getKey(), entry.getValue()))
                .sorted(comparing(result -> result.line().group()))
                .toList();
    }

    /** The mean and the median, if every row that counts has its ratio. */
    SequencedMap<String, Double> completeAverages(Mean mean) {
        return mean.of(results()).averages(rowsInMean.applyAsLong(mean));
    }

    /** For whoever runs the benchmarks: with targets and verdicts, and the mean of the rows so far. */
    String render() {
        return render(true);
    }

    /** For users: no targets, and no mean of only some of its rows. */
    String renderFigures() {
        return render(false);
    }

    private String render(boolean judged) {
        List<Result> results = results();
        var rows = new ArrayList<List<String>>();
        rows.add(row("Row (ratios: above 1, Weft is better)", "Unit", name -> name, "Targets"));
        rows.add(row("---", "---", _ -> "--:", "---"));
        Group group = null;
        for (Result result : results) {
            Line line = result.line();
            if (line.group() != group) {
                for (Mean mean : Mean.between(group, line.group())) {
                    rows.addAll(averages(mean, mean.of(results), judged ? 1 : rowsInMean.applyAsLong(mean)));
                }
                group = line.group();
                rows.add(heading(group.title));
            }
            rows.add(row(line.title(), line.unit().label, result::text, new Verdicts(result, results).text()));
        }
        return rows.stream()
                .map(cells -> "| " + String.join(" | ", judged ? cells : cells.subList(0, cells.size() - 1)) + " |\n")
                .collect(joining());
    }

    private List<List<String>> averages(Mean mean, Summary summary, long leastRows) {
        var rows = new ArrayList<List<String>>();
        summary.averages(leastRows).forEach((title, ratio) -> {
            boolean isMean = rows.isEmpty();
            if (isMean) {
                rows.add(heading(mean.title));
            }
            UnaryOperator<String> cell = name -> name.equals(mean.peer) ? Unit.formatRatio(ratio) : "";
            rows.add(row(title, "ratio", cell, isMean ? verdictOnMean(mean, summary) : ""));
        });
        return rows;
    }

    private String verdictOnMean(Mean mean, Summary summary) {
        long all = rowsInMean.applyAsLong(mean);
        String verdict = summary.rows() == all
                ? Verdicts.of(summary.geometricMean() >= mean.goal)
                : "needs all " + all + " rows";
        return "weft " + Unit.plain(mean.goal) + "x " + mean.peer + ": " + verdict;
    }

    private List<String> heading(String title) {
        return row("**" + title + "**", "", _ -> "", "");
    }

    private List<String> row(String title, String unit, UnaryOperator<String> cellOfContender, String targets) {
        return Stream.of(Stream.of(title, unit), columns.stream().map(cellOfContender), Stream.of(targets))
                .flatMap(cells -> cells)
                .toList();
    }
}
