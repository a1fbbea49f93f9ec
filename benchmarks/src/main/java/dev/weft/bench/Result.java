package dev.weft.bench;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** A row with the rounds of each contender. */
record Result(Line line, Map<String, List<Cell>> rounds) {

    /** All its rounds as one cell, or null if the contender has none. */
    @Nullable
    Cell cell(String contender) {
        List<Cell> its = rounds.get(contender);
        return its == null ? null : Cell.of(its, line.unit());
    }

    /** Above 1 if {@code own} is better than {@code peer}. Empty unless both have a figure above zero. */
    OptionalDouble ratio(String own, String peer) {
        return line.unit().hasRatios()
                        && cell(own) instanceof Cell.Figure(double ours)
                        && cell(peer) instanceof Cell.Figure(double theirs)
                        && Math.min(ours, theirs) > 0
                ? OptionalDouble.of(line.unit().advantage(ours, theirs))
                : OptionalDouble.empty();
    }

    String text(String contender) {
        return switch (cell(contender)) {
            case null -> "";
            case Cell.Failure failure -> "**" + failure.name().toLowerCase(Locale.ROOT) + "**";
            case Cell.Figure(double value) -> line.unit().format(value) + spread(contender) + ratioText(contender);
        };
    }

    /** The lowest round and the highest. One round has no spread, nor has a sum of counts. */
    private String spread(String contender) {
        var figures = rounds.getOrDefault(contender, List.of()).stream()
                .mapToDouble(round -> ((Cell.Figure) round).value())
                .summaryStatistics();
        Unit unit = line.unit();
        return figures.getCount() < 2 || unit == Unit.COUNT
                ? ""
                : " [" + unit.format(figures.getMin()) + "–" + unit.format(figures.getMax()) + "]";
    }

    private String ratioText(String contender) {
        OptionalDouble ratio = ratio(Row.WEFT, contender);
        return ratio.isEmpty() || contender.equals(Row.WEFT) ? "" : " (" + Unit.formatRatio(ratio.getAsDouble()) + ")";
    }
}
