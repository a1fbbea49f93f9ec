package dev.weft.conformance;

import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

class FlowConformanceTest {
    /** Keeps the clock from overflowing. */
    private static final long LATEST = 500 * Delays.LONGEST;

    @Test
    @Timeout(600)
    void randomChainsGiveTheValuesTimesCleanupsAndEndingsOfKotlinx() {
        Search.run(4_000, random -> {
            Chain chain = Chain.random(random, random.nextInt(1, 7));
            return new Comparison(chain, limit(chain, random));
        });
    }

    private static long limit(Chain chain, SplittableRandom random) {
        return switch (random.nextInt(4)) {
            case 0 -> random.nextLong(1, 6 * Delays.LONGEST);
            case 1 -> duringCleanup(chain, random);
            default -> LATEST;
        };
    }

    /** An instant soon after a cleanup has begun, which is within it if it is slow. */
    private static long duringCleanup(Chain chain, SplittableRandom random) {
        List<Trace.Event> cleanups = WeftRun.trace(chain.comparable(), LATEST).events().stream()
                .filter(event -> event.party().endsWith("finally"))
                .toList();
        return cleanups.isEmpty()
                ? LATEST
                : cleanups.get(random.nextInt(cleanups.size())).time() + random.nextLong(1, Delays.LONGEST / 20);
    }

    private record Comparison(Chain chain, long limit) implements Search.Case {
        @Override
        public String fault() {
            Chain spaced = chain.comparable();
            return Trace.difference(WeftRun.trace(spaced, limit), KotlinxRun.trace(spaced, limit));
        }

        @Override
        public List<Comparison> smaller() {
            return chain.smaller().stream()
                    .map(each -> new Comparison(each, limit))
                    .toList();
        }

        @Override
        public String toString() {
            return chain + ", cancelled at " + limit;
        }
    }
}
