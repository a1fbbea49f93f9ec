package dev.weft.bench;

import java.util.List;

/** What a row asks of its figures. */
public sealed interface Target {
    /** The contender {@code of} is at least so many times as good as each of the peers. */
    record Beats(String of, double times, List<String> peers) implements Target {}

    /** Neither scheduler's figure is above the limit. */
    record AtMost(double limit) implements Target {}

    /** The work comes to its end, and passes its own checks, on either scheduler. */
    record Finishes() implements Target {}
}
