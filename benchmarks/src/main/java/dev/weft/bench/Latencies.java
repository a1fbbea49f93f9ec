package dev.weft.bench;

import java.util.stream.LongStream;

/** How long each request took, in nanoseconds. */
public final class Latencies {
    private Latencies() {}

    /** The least latency that so many percent of the requests kept to. */
    public static double percentileMillis(int percent, LongStream nanos) {
        long[] sorted = nanos.sorted().toArray();
        if (sorted.length == 0) {
            throw new IllegalStateException("No request was answered");
        }
        return sorted[(int) Math.ceilDiv((long) sorted.length * percent, 100) - 1] / 1e6;
    }
}
