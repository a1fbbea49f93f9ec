package dev.weft.bench;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.SequencedMap;
import java.util.stream.Stream;

/** Weft's ratios to kotlinx in those of some rows that count in the mean, in rising order. */
record Summary(List<Double> ratios) {
    static final double GOAL = 2;
    static final String TITLE = "Runtime, channels, locks and flows together";

    static Summary of(Stream<Result> results) {
        return new Summary(results.filter(result -> result.line().group().countsInMean())
                .flatMapToDouble(result -> result.ratioToKotlinx().stream())
                .sorted()
                .boxed()
                .toList());
    }

    /** The mean and the figures that put it in proportion, by title. Empty if no row counts. */
    static SequencedMap<String, Double> averages(List<Result> results) {
        Summary all = of(results.stream());
        Summary rest = of(results.stream().filter(result -> !result.line().lopsided()));
        var averages = new LinkedHashMap<String, Double>();
        if (all.rows() > 0) {
            averages.put("Geometric mean of " + all.rows(), all.geometricMean());
            averages.put("Median of " + all.rows(), all.median());
        }
        if (rest.rows() > 0 && rest.rows() < all.rows()) {
            averages.put("Geometric mean of " + rest.rows() + ", without `withContext(IO)`", rest.geometricMean());
        }
        return averages;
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
