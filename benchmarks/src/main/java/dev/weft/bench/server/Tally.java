package dev.weft.bench.server;

import java.time.Duration;
import java.util.stream.LongStream;

/**
 * What the clients saw. Errors count at any time, and timeouts and latencies once the warm-up is over. Answers that come
 * after the window add no throughput, but their latency counts, or a server could gain by starving a client.
 */
final class Tally {
    private final long start;
    private final long windowNanos;
    private final LongStream.Builder latencies = LongStream.builder();
    private int answers;
    private int timeouts;
    private int errors;

    /** The window opens at {@code start}, which like all times here is one of {@link System#nanoTime}. */
    Tally(long start, Duration window) {
        this.start = start;
        windowNanos = window.toNanos();
    }

    boolean isOver(long now) {
        return now - start >= windowNanos;
    }

    void answered(long askedAt, long now, long answer, long expected) {
        if (answer != expected && answer != Wire.TIMED_OUT) {
            errors++;
        } else if (now - start >= 0) {
            latencies.add(now - askedAt);
            if (answer == Wire.TIMED_OUT) {
                timeouts++;
            } else if (!isOver(now)) {
                answers++;
            }
        }
    }

    void lost(int requests) {
        errors += requests;
    }

    double answersPerSecond() {
        return answers * 1e9 / windowNanos;
    }

    /** The least latency that so many percent of the answers kept to. This ends the tally. */
    double percentileMillis(int percent) {
        long[] sorted = latencies.build().sorted().toArray();
        if (sorted.length == 0) {
            throw new IllegalStateException("No request was answered, and " + errors + " failed");
        }
        return sorted[Math.ceilDiv(sorted.length * percent, 100) - 1] / 1e6;
    }

    int timeouts() {
        return timeouts;
    }

    int errors() {
        return errors;
    }
}
