package dev.weft.bench;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.List;

/** What became of one contender in one row. */
sealed interface Cell {
    record Figure(double value) implements Cell {}

    enum Failure implements Cell {
        FAILED,
        HUNG
    }

    /** Reads what {@link #encoded} wrote. */
    static Cell decode(String text) {
        return Character.isLetter(text.charAt(0)) ? Failure.valueOf(text) : new Figure(Double.parseDouble(text));
    }

    /** Four significant digits, or the name of the failure. */
    default String encoded() {
        return this instanceof Figure(double value)
                ? Unit.plain(BigDecimal.valueOf(value).round(new MathContext(4)).doubleValue())
                : toString();
    }

    /** One cell for several rounds: their median. That must hide no mishap, so a failure stays and counts add up. */
    static Cell of(List<Cell> rounds, Unit unit) {
        double[] figures = new double[rounds.size()];
        for (int i = 0; i < figures.length; i++) {
            if (!(rounds.get(i) instanceof Figure(double value))) {
                return rounds.get(i);
            }
            figures[i] = value;
        }
        Arrays.sort(figures);
        double median = (figures[(figures.length - 1) / 2] + figures[figures.length / 2]) / 2;
        return new Figure(unit == Unit.COUNT ? Arrays.stream(figures).sum() : median);
    }
}
