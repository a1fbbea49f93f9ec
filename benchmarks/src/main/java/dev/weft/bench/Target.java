package dev.weft.bench;

import java.util.List;

/** What a row asks of its figures. */
public sealed interface Target {
    /** The contender {@code of} is at least so many times as good as each of the peers. */
    record Beats(String of, double times, List<String> peers) implements Target {}

    /** No figure of these contenders is above the limit. */
    record AtMost(double limit, List<String> of) implements Target {
        /** The limit holds on both schedulers. */
        public AtMost(double limit) {
            this(limit, Contenders.SCHEDULERS);
        }
    }

    /** No figure of Weft's, on either scheduler, is below the limit. */
    record AtLeast(double limit) implements Target {}

    /** On either scheduler an operation costs at most twice as much as in the row of a tenth of the size. */
    record Scales(String smallerRow) implements Target {
        static final double FACTOR = 2;
    }

    /** On either scheduler the figure is at most so many times that of another row, which the words describe. */
    record AtMostTimes(double times, String otherRow, String inWords) implements Target {}

    /** The row counts in the mean of the ratios to plain virtual threads, which has a target of its own. */
    record InMean() implements Target {}

    /** The work comes to its end, and passes its own checks, on either scheduler. */
    record Finishes() implements Target {}
}
