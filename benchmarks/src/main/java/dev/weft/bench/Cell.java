package dev.weft.bench;

import java.util.Arrays;
import java.util.List;

/** What became of one contender in one row. */
sealed interface Cell {
    record Figure(double value) implements Cell {}

    enum Failure implements Cell {
        FAILED,
        HUNG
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
