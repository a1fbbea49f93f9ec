package dev.weft.internal.util;

import java.time.Duration;
import java.util.random.RandomGenerator;

/** Pauses between retries that double up to a limit, each shortened by a random share. */
public final class Backoff {
    /** No pause at all. */
    public static final Backoff NONE = new Backoff(0, 0, 0);

    private final long firstNanos;
    private final long maxNanos;
    private final double jitter;

    public Backoff(Duration firstDelay, Duration maxDelay, double jitter) {
        this(Arguments.positiveNanos(firstDelay, "firstDelay"), Arguments.nanos(maxDelay, "maxDelay"), jitter);
        if (maxNanos < firstNanos) {
            throw new IllegalArgumentException(
                    "maxDelay must be at least firstDelay, " + firstDelay + ", but was " + maxDelay);
        }
    }

    private Backoff(long firstNanos, long maxNanos, double jitter) {
        if (!(jitter >= 0 && jitter <= 1)) {
            throw new IllegalArgumentException("jitter must be from 0 to 1, but was " + jitter);
        }
        this.firstNanos = firstNanos;
        this.maxNanos = maxNanos;
        this.jitter = jitter;
    }

    public Backoff withDelays(Duration firstDelay, Duration maxDelay) {
        return new Backoff(firstDelay, maxDelay, jitter);
    }

    public Backoff withJitter(double fraction) {
        return new Backoff(firstNanos, maxNanos, fraction);
    }

    /** The pause after this many earlier retries. */
    public long nanos(long retries, RandomGenerator random) {
        long full =
                retries < Long.numberOfLeadingZeros(firstNanos) ? Math.min(firstNanos << retries, maxNanos) : maxNanos;
        return full - (long) (full * jitter * random.nextDouble());
    }
}
