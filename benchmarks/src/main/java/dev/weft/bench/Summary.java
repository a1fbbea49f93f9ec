package dev.weft.bench;

import java.util.List;
import java.util.stream.Stream;

/** Weft's ratios to kotlinx in those of some rows that count in the mean, in rising order. */
record Summary(List<Double> ratios) {
    static final double GOAL = 2;

    static Summary of(Stream<Result> results) {
        return new Summary(results.filter(result -> result.line().group().countsInMean())
                .flatMapToDouble(result -> result.ratioToKotlinx().stream())
                .sorted()
                .boxed()
                .toList());
    }

    int rows() {
        return ratios.size();
    }

    double geometricMean() {
        return Math.exp(ratios.stream().mapToDouble(Math::log).average().orElseThrow());
    }

    /** Between two middle ratios it is their geometric mean, so that 0.5 and 2 make 1. */
    double median() {
        return Math.sqrt(ratios.get((rows() - 1) / 2) * ratios.get(rows() / 2));
    }
}
