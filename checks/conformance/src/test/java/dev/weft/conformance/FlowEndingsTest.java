package dev.weft.conformance;

import static dev.weft.Coroutines.delay;
import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.withTimeoutOrNull;
import static dev.weft.test.TestCoroutines.replaySchedule;

import dev.weft.CompletableDeferred;
import dev.weft.CoroutineExceptionHandler;
import dev.weft.CoroutineScope;
import dev.weft.Job;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/**
 * Holds random chains to the rules in {@link EndingRules}. As nothing is compared with kotlinx, events may share an
 * instant, coroutines run in a random order, and the cancellation may come between any two of their turns.
 */
class FlowEndingsTest {
    @Test
    @Timeout(600)
    void randomChainsCleanUpOnceStartNothingLateAndLoseNoFailure() {
        Search.run(
                4_000,
                random -> new Ending(
                        Chain.random(random, random.nextInt(1, 6)),
                        random.nextLong(),
                        random.nextInt(1, 2 << random.nextInt(7)),
                        random.nextInt(3) == 0));
    }

    /** The collector is cancelled after this many events, if there are as many: in that instant, or a moment later. */
    private record Ending(Chain chain, long schedule, int events, boolean later) implements Search.Case {
        @Override
        public String fault() {
            CompletableDeferred<Boolean> due = CompletableDeferred.create();
            int[] left = {events};
            var rules = new EndingRules(() -> {
                if (--left[0] == 0) {
                    due.complete(true);
                }
            });
            replaySchedule(Duration.ofSeconds(10), schedule, () -> {
                var scope =
                        CoroutineScope.supervised(CoroutineExceptionHandler.of((_, failure) -> rules.seen(failure)));
                Job collector = scope.launch(() -> rules.collect(chain));
                Job canceller = launch(() -> {
                    withTimeoutOrNull(Duration.ofMillis(500 * Delays.LONGEST), due::await);
                    if (later) {
                        delay(1);
                    }
                    collector.cancel();
                });
                collector.join();
                canceller.cancel();
            });
            return rules.firstBroken();
        }

        @Override
        public List<Ending> smaller() {
            return chain.smaller().stream()
                    .flatMap(each -> IntStream.rangeClosed(Math.max(1, events - 4), events)
                            .mapToObj(fewer -> new Ending(each, schedule, fewer, later)))
                    .toList();
        }
    }
}
