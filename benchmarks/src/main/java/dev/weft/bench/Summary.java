package dev.weft.bench;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.SequencedMap;

/** Weft's ratios in the rows of a {@link Mean}, in rising order. */
record Summary(List<Double> ratios) {
    /** The mean, and the median that puts it in proportion, by title. Empty unless they cover so many rows. */
    SequencedMap<String, Double> averages(long leastRows) {
        var averages = new LinkedHashMap<String, Double>();
        if (rows() >= Math.max(1, leastRows)) {
            averages.put("Geometric mean of " + rows(), geometricMean());
            averages.put("Median of " + rows(), median());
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
