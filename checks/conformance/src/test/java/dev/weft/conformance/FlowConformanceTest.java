package dev.weft.conformance;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** To run one chain again, pass its seed as {@code -Dweft.seed}. */
class FlowConformanceTest {
    private static final int CHAINS = Boolean.getBoolean("weft.stress") ? 50_000 : 4_000;
    private static final int MOST_REPORTED = 20;

    @Test
    @Timeout(600)
    void randomChainsGiveTheValuesTimesAndEndingsOfKotlinx() {
        Long only = Long.getLong("weft.seed");
        long first = only == null ? 1 : only;
        long last = only == null ? CHAINS : only;
        List<String> mismatches = new ArrayList<>();
        for (long seed = first; seed <= last && mismatches.size() < MOST_REPORTED; seed++) {
            var random = new SplittableRandom(seed);
            Chain chain = Chain.random(random, random.nextInt(1, 7));
            // One collector in four is cancelled early. The others' limit keeps the clock from overflowing.
            long limit = random.nextInt(4) == 0 ? random.nextLong(1, 6 * Delays.LONGEST) : 500 * Delays.LONGEST;
            try {
                if (differs(chain, limit)) {
                    mismatches.add(describe(seed, shrink(chain, limit).withoutTies(), limit));
                }
            } catch (RuntimeException | AssertionError failure) {
                throw new AssertionError("Seed " + seed + " did not run to its end: " + chain.withoutTies(), failure);
            }
        }
        assertThat(mismatches)
                .withFailMessage(() -> String.join("\n", mismatches))
                .isEmpty();
    }

    private static boolean differs(Chain chain, long limit) {
        Chain spaced = chain.withoutTies();
        return !WeftRun.trace(spaced, limit).equals(KotlinxRun.trace(spaced, limit));
    }

    private static Chain shrink(Chain chain, long limit) {
        return chain.smaller().stream()
                .filter(smaller -> differs(smaller, limit))
                .findFirst()
                .map(smaller -> shrink(smaller, limit))
                .orElse(chain);
    }

    private static String describe(long seed, Chain chain, long limit) {
        return "Seed " + seed + ", shrunk to " + chain
                + "\n  Weft:    " + WeftRun.trace(chain, limit)
                + "\n  kotlinx: " + KotlinxRun.trace(chain, limit);
    }
}
