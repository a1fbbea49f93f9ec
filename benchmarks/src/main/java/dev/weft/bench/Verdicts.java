package dev.weft.bench;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.BiFunction;

/** Says whether a row meets its targets. It may be compared with another row of its {@code run}. */
record Verdicts(Result result, List<Result> run) {
    /** The target of every row that has these two contenders. Whole programs name their own. */
    private static final Target KEEPS_UP = new Target.Beats(Row.UNTUNED, 0.8, List.of(Row.THREADS));

    private static final String UNKNOWN = "not measured";

    static String of(boolean met) {
        return met ? "met" : "**missed**";
    }

    String text() {
        var targets = new ArrayList<>(result.line().targets());
        if (result.line().group() != Group.PROGRAMS
                && result.line().unit().hasRatios()
                && result.rounds().keySet().containsAll(List.of(Row.UNTUNED, Row.THREADS))) {
            targets.add(KEEPS_UP);
        }
        return targets.stream().map(this::on).collect(joining("; "));
    }

    private String on(Target target) {
        return switch (target) {
            case Target.Beats(String own, double times, List<String> peers) ->
                "%s %sx %s: %s"
                        .formatted(own, Unit.plain(times), String.join(" and ", peers), beats(own, times, peers));
            case Target.AtMost(double limit, List<String> contenders) ->
                "at most " + Unit.plain(limit) + ": " + each(contenders, (_, figure) -> exact(figure <= limit, figure));
            case Target.AtLeast(double limit) ->
                "at least " + Unit.plain(limit) + ": "
                        + each(Contenders.SCHEDULERS, (_, figure) -> exact(figure >= limit, figure));
            case Target.Scales(String smallerRow) ->
                "at most %sx the cost at a tenth of the size: %s"
                        .formatted(
                                Unit.plain(Target.Scales.FACTOR),
                                each(
                                        Contenders.SCHEDULERS,
                                        (name, figure) -> compare(smallerRow, Target.Scales.FACTOR, name, figure)));
            case Target.AtMostTimes(double times, String otherRow, String inWords) ->
                "at most %sx %s: %s"
                        .formatted(
                                Unit.plain(times),
                                inWords,
                                each(Contenders.SCHEDULERS, (name, figure) -> compare(otherRow, times, name, figure)));
            case Target.InMean() -> "counts in the mean";
            case Target.Finishes() -> "finishes: " + each(Contenders.SCHEDULERS, (_, _) -> of(true));
        };
    }

    private String beats(String own, double times, List<String> peers) {
        if (result.cell(own) instanceof Cell.Failure) {
            return of(false);
        }
        if (peers.stream().anyMatch(peer -> result.ratio(own, peer).isEmpty())) {
            return UNKNOWN;
        }
        double least = peers.stream()
                .flatMapToDouble(peer -> result.ratio(own, peer).stream())
                .min()
                .orElseThrow();
        return of(least >= times) + " (" + Unit.formatRatio(least) + ")";
    }

    /** A miss gives its figure, which two digits may have rounded to the limit. */
    private static String exact(boolean met, double figure) {
        return met ? of(true) : of(false) + " (" + new Cell.Figure(figure).encoded() + ")";
    }

    private String compare(String otherRow, double mostTimes, String contender, double figure) {
        for (Result other : run) {
            if (other.line().title().equals(otherRow) && other.cell(contender) instanceof Cell.Figure(double base)) {
                double growth = figure / base;
                return of(growth <= mostTimes) + String.format(Locale.ROOT, " (%.2fx)", growth);
            }
        }
        return UNKNOWN;
    }

    /** Judges the figure of each contender that ran. One that failed has missed. */
    private String each(List<String> contenders, BiFunction<String, Double, String> judge) {
        String verdicts = contenders.stream()
                .filter(result.rounds()::containsKey)
                .map(name -> name + " "
                        + (result.cell(name) instanceof Cell.Figure(double value)
                                ? judge.apply(name, value)
                                : of(false)))
                .collect(joining(", "));
        return verdicts.isEmpty() ? UNKNOWN : verdicts;
    }
}
