package dev.weft.bench.probes;

import java.util.ArrayList;
import java.util.List;

/** Repeated measurements of one figure. */
final class Samples {
    private final List<Double> figures = new ArrayList<>();

    void add(double figure) {
        figures.add(figure);
    }

    /** The middle one of an odd number. */
    double median() {
        return figures.stream().sorted().toList().get(figures.size() / 2);
    }
}
