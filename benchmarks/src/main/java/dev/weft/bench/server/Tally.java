package dev.weft.bench.server;

import dev.weft.bench.Cost;
import dev.weft.bench.Latencies;
import java.time.Duration;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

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
    private Cost.@Nullable Stopwatch sinceOpening;
    private @Nullable Cost ofWindow;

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
            timeWindow(now);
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

    /** The first answer in the window starts the stopwatch, and the first after it reads it. */
    private void timeWindow(long now) {
        if (sinceOpening == null) {
            sinceOpening = new Cost.Stopwatch();
        }
        if (ofWindow == null && isOver(now)) {
            ofWindow = sinceOpening.read();
        }
    }

    Cost costOfAnswer() {
        if (ofWindow == null) {
            throw new IllegalStateException("No client lasted to the end, and " + errors + " requests failed");
        }
        return new Cost((double) windowNanos, ofWindow.processorNanos()).per(answers);
    }

    /** The least latency that so many percent of the answers kept to. This ends the tally. */
    double percentileMillis(int percent) {
        return Latencies.percentileMillis(percent, latencies.build());
    }

    int timeouts() {
        return timeouts;
    }

    int errors() {
        return errors;
    }
}
