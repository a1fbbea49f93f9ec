package dev.weft.soak;

import java.util.List;

/** What a round may contain. Its seed decides, so a seed is all that a replay needs. */
enum RoundKind {
    /** No cancellation, failure or timeout that could rescue a lost wake-up, which therefore shows as a hang. */
    CALM,
    /** Cancellation, timeouts, interrupts and failures. */
    STORMY,
    /** Calm, among long computations and thousands of coroutines. */
    HEAVY,
    /** Calm: makes the pool add carriers, and keeps it at work while they retire. */
    STEADY,
    /** Calm: makes the pool add carriers, sleeps, and wakes just as they retire. */
    SLEEPY;

    private static final List<RoundKind> ALL = List.of(values());

    static RoundKind of(long seed) {
        return ALL.get(Math.floorMod(seed, ALL.size()));
    }

    /** Draws the seed of a round in this kind of round. */
    long seed(Choices choices) {
        long seed = choices.seed();
        while (of(seed) != this) {
            seed = choices.seed();
        }
        return seed;
    }
}
