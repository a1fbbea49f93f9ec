package dev.weft.internal.util;

import java.time.Duration;
import java.util.random.RandomGenerator;

/** Pauses between retries that double up to a limit, each shortened by a random share. */
public final class Backoff {
    private final long firstNanos;
    private final long maxNanos;
    private final double jitter;

    public Backoff(Duration firstDelay, Duration maxDelay, double jitter) {
        this.firstNanos = Arguments.positiveNanos(firstDelay, "firstDelay");
        this.maxNanos = Arguments.nanos(maxDelay, "maxDelay");
        this.jitter = jitter;
        if (maxNanos < firstNanos) {
            throw new IllegalArgumentException(
                    "maxDelay must be at least firstDelay, " + firstDelay + ", but was " + maxDelay);
        }
        if (!(jitter >= 0 && jitter <= 1)) {
            throw new IllegalArgumentException("jitter must be from 0 to 1, but was " + jitter);
        }
    }

    /** The pause after this many earlier retries. */
    public long nanos(long retries, RandomGenerator random) {
        long full =
                retries < Long.numberOfLeadingZeros(firstNanos) ? Math.min(firstNanos << retries, maxNanos) : maxNanos;
        return full - (long) (full * jitter * random.nextDouble());
    }
}
