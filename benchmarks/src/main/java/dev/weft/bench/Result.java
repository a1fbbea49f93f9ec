package dev.weft.bench;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.DoublePredicate;
import java.util.stream.Stream;

/** A row with its cells, by contender. */
record Result(Line line, Map<String, Cell> cells) {

    /** Above 1 if {@code own} is better than {@code peer}. Empty unless both have a figure above zero. */
    OptionalDouble ratio(String own, String peer) {
        return line.unit().hasRatios()
                        && cells.get(own) instanceof Cell.Figure(double ours)
                        && cells.get(peer) instanceof Cell.Figure(double theirs)
                        && Math.min(ours, theirs) > 0
                ? OptionalDouble.of(line.unit().advantage(ours, theirs))
                : OptionalDouble.empty();
    }

    OptionalDouble ratioToKotlinx() {
        return ratio(Row.WEFT, Row.KOTLINX);
    }

    String text(String contender) {
        return switch (cells.get(contender)) {
            case null -> "";
            case Cell.Failure failure -> "**" + failure.name().toLowerCase(Locale.ROOT) + "**";
            case Cell.Figure(double value) -> {
                OptionalDouble ratio = ratio(Row.WEFT, contender);
                yield ratio.isEmpty() || contender.equals(Row.WEFT)
                        ? line.unit().format(value)
                        : line.unit().format(value) + " (" + Unit.formatRatio(ratio.getAsDouble()) + ")";
            }
        };
    }

    String verdicts() {
        return line.targets().stream().map(this::verdict).collect(joining("; "));
    }

    static String verdict(boolean met) {
        return met ? "met" : "**missed**";
    }

    private String verdict(Target target) {
        return switch (target) {
            case Target.Beats(String of, double times, List<String> peers) ->
                "%s %sx %s: %s".formatted(of, Unit.plain(times), String.join(" and ", peers), beats(of, times, peers));
            case Target.AtMost(double limit) ->
                "at most " + Unit.plain(limit) + ": " + onEachScheduler(figure -> figure <= limit);
            case Target.Finishes() -> "finishes: " + onEachScheduler(_ -> true);
        };
    }

    private String beats(String own, double times, List<String> peers) {
        if (cells.get(own) instanceof Cell.Failure) {
            return verdict(false);
        }
        if (peers.stream().anyMatch(peer -> ratio(own, peer).isEmpty())) {
            return "not measured";
        }
        double least = peers.stream()
                .flatMapToDouble(peer -> ratio(own, peer).stream())
                .min()
                .orElseThrow();
        return verdict(least >= times) + " (" + Unit.formatRatio(least) + ")";
    }

    private String onEachScheduler(DoublePredicate good) {
        String verdicts = Stream.of(Row.WEFT, Row.UNTUNED)
                .filter(cells::containsKey)
                .map(name ->
                        name + " " + verdict(cells.get(name) instanceof Cell.Figure(double value) && good.test(value)))
                .collect(joining(", "));
        return verdicts.isEmpty() ? "not measured" : verdicts;
    }
}
