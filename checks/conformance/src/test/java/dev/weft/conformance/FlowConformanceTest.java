package dev.weft.conformance;

import static org.assertj.core.api.Assertions.assertThat;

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
        Search.run(5_000, random -> {
            Chain chain = Chain.random(random, random.nextInt(1, 7));
            return new Comparison(chain, limit(chain, random));
        });
    }

    @Test
    void anotherFailureMayComeFirstOnlyIfWeftKeepsThatOfKotlinx() {
        var both = new IllegalStateException("body");
        both.addSuppressed(new IllegalStateException("cleanup"));
        Trace kotlinx = endingWith(new IllegalStateException("cleanup"));
        assertThat(Trace.difference(endingWith(both), kotlinx)).isNull();
        assertThat(Trace.difference(endingWith(new IllegalStateException("body")), kotlinx))
                .contains("failed: cleanup");
    }

    private static Trace endingWith(Throwable failure) {
        var trace = new Trace(() -> 0);
        trace.add("collector", failure);
        return trace;
    }

    @Test
    @Timeout(60)
    void stopAtAPairIsKeptApartFromTheNextFailureOfTheRightFlow() {
        Chain chain = chain(
                Operator.FIRST,
                2,
                5384520341678789872L,
                chain(
                        Operator.ZIP,
                        3,
                        4375371802407330459L,
                        chain(Operator.FAILING_CALLBACK_FLOW, 2, 5103879975190448110L),
                        chain(
                                Operator.FLOW_ON_NAME,
                                2,
                                -6295097832747505088L,
                                chain(Operator.FAILING_CALLBACK_FLOW, 1, -8288885829304030808L))));
        assertThat(new Comparison(chain, LATEST).fault()).isNull();
    }

    /** The salts are those with which a long search came upon the case. */
    private static Chain chain(Operator operator, int n, long salt, Chain... inputs) {
        return new Chain(operator, n, salt, List.of(inputs));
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
