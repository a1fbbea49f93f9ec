package dev.weft.jdbc;

import java.time.Duration;
import java.util.concurrent.TimeUnit;

/** An instant in real time, this long from now. */
final class Deadline {
    private final long start = System.nanoTime();
    private final long nanos;

    Deadline(Duration after) {
        nanos = TimeUnit.NANOSECONDS.convert(after);
    }

    long nanosLeft() {
        return nanos - (System.nanoTime() - start);
    }

    boolean hasPassed() {
        return nanosLeft() <= 0;
    }
}
