package dev.weft.soak;

import java.time.Duration;
import java.util.List;
import java.util.SplittableRandom;

/** Seeded choices, for one coroutine or thread at a time. */
final class Choices {
    private final SplittableRandom random;

    Choices(long seed) {
        random = new SplittableRandom(seed);
    }

    long seed() {
        return random.nextLong() >>> 1;
    }

    Choices fork() {
        return new Choices(seed());
    }

    /** Both ends are included. */
    int between(int least, int most) {
        return random.nextInt(least, most + 1);
    }

    boolean oneIn(int times) {
        return random.nextInt(times) == 0;
    }

    /** A time up to the limit. Short ones are likelier, since most races are over in microseconds. */
    Duration micros(int most) {
        return Duration.ofNanos(1_000L * between(1, Math.max(1, most >> between(0, 6))));
    }

    <T> T pick(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    <E extends Enum<E>> E pick(Class<E> kind) {
        return pick(List.of(kind.getEnumConstants()));
    }
}
