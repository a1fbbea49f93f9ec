package dev.weft.bench;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.Stream;

/** The README's short table: the whole programs, as ratios to plain virtual threads. */
final class Headlines {
    private static final String HEAD = """
            | Beside plain virtual threads (above 1 is better) | Weft with the flag | Weft without | kotlinx.coroutines |
            | --- | --: | --: | --: |
            """;

    private Headlines() {}

    static String render(List<Result> results) {
        return results.stream()
                .filter(result -> result.line().isHeadline())
                .map(result -> Stream.of(Row.WEFT, Row.UNTUNED, Row.KOTLINX)
                        .map(contender -> cell(result, contender))
                        .collect(joining(" | ", "| " + result.line().title() + " | ", " |\n")))
                .collect(joining("", HEAD, ""));
    }

    private static String cell(Result result, String contender) {
        if (result.cell(contender) instanceof Cell.Failure) {
            return result.text(contender);
        }
        OptionalDouble ratio = result.ratio(contender, Row.THREADS);
        return ratio.isPresent() ? Unit.formatRatio(ratio.getAsDouble()) : "";
    }
}
