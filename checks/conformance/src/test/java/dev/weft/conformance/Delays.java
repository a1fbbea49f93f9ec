package dev.weft.conformance;

import java.util.SplittableRandom;
import java.util.function.LongSupplier;

/**
 * The delays of one operator, in milliseconds. They come from so wide a range that two of them do not end together, and
 * depend on the instant at which they begin, so that a difference in time anywhere upstream shows in the trace.
 */
final class Delays implements LongSupplier {
    static final long LONGEST = 1_000_000_000;

    private final long salt;
    private final LongSupplier clock;
    private long instant;
    private SplittableRandom random;

    Delays(long salt, LongSupplier clock) {
        this.salt = salt;
        this.clock = clock;
        random = new SplittableRandom(~salt);
    }

    @Override
    public long getAsLong() {
        long now = clock.getAsLong();
        if (now != instant) {
            instant = now;
            random = new SplittableRandom(salt + now);
        }
        return random.nextLong(LONGEST / 20, LONGEST);
    }
}
