package dev.weft.flow;

import static dev.weft.Coroutines.delay;
import static dev.weft.Coroutines.launch;
import static dev.weft.test.TestCoroutines.exploreSchedules;
import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.weft.Job;
import dev.weft.Retry;
import dev.weft.Start;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BinaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** However and whenever an operator is ended, each of its sources cleans up once, before the collection returns. */
@Timeout(60)
class CleanupOnceTest extends ColdFlowFixture {
    private static Named<BinaryOperator<Flow<Integer>>> of(String name, BinaryOperator<Flow<Integer>> operator) {
        return Named.of(name, operator);
    }

    static Stream<Named<BinaryOperator<Flow<Integer>>>> operators() {
        return Stream.of(
                of("throttleFirst", (a, b) -> a.merge(b).throttleFirst(ofMillis(2))),
                of("throttleLatest", (a, b) -> a.merge(b).throttleLatest(ofMillis(2))),
                of("withLatestFrom", (a, b) -> a.withLatestFrom(b, Integer::sum)),
                of("takeUntil", (a, b) -> a.takeUntil(b.drop(1))),
                of("mapConcurrentBy", (a, b) -> a.merge(b).mapConcurrentBy(2, n -> n % 3, n -> after(n % 4, n))),
                of("mapConcurrentUnordered", (a, b) -> a.merge(b).mapConcurrentUnordered(2, n -> after(n % 4, n))),
                of("windowed", (a, b) -> a.merge(b).windowed(2).map(List::getLast)),
                of("combineTransform", (a, b) -> a.combineTransform(b, (x, y, out) -> out.emit(x + y))),
                of("retry", (a, b) -> a.merge(b).retry(Retry.times(1).when(_ -> false))));
    }

    @ParameterizedTest
    @MethodSource("operators")
    void afterAStopACancellationOrAFailureAtAnyInstant(BinaryOperator<Flow<Integer>> operator) {
        var seeds = new AtomicInteger();
        exploreSchedules(150, () -> {
            trace.clear();
            var random = new Random(seeds.incrementAndGet() * 7919L);
            var flow = operator.apply(source("a", random), source("b", random)).take(1 + random.nextInt(6));
            var thrown = new AtomicReference<Throwable>();
            Job job = launch(Start.UNDISPATCHED, () -> {
                thrown.set(catchThrowable(() -> flow.collect(_ -> delay(random.nextInt(3)))));
                log("returned");
            });
            delay(random.nextInt(16) - 1);
            job.cancelAndJoin();
            assertThat(trace).last().isEqualTo("returned");
            assertThat(trace).containsOnlyOnce("a ended", "b ended");
            for (String name : List.of("a", "b")) {
                assertThat(trace.stream().filter((name + " closed")::equals).count())
                        .isEqualTo(trace.stream()
                                .filter((name + " opened")::equals)
                                .count());
                boolean cameOut = Stream.ofNullable(thrown.get()).anyMatch(top -> holds(top, name));
                assertThat(cameOut).as("%s in %s", thrown, trace).isEqualTo(trace.contains(name + " failed"));
            }
        });
    }

    private static boolean holds(Throwable thrown, String message) {
        return message.equals(thrown.getMessage())
                || Stream.of(thrown.getSuppressed()).anyMatch(later -> holds(later, message));
    }

    /** It holds a resource that takes a while to close, and may fail at its end or in that closing. */
    private Flow<Integer> source(String name, Random random) {
        int failsIn = random.nextInt(5);
        Runnable fail = () -> {
            log(name + " failed");
            throw new IllegalStateException(name);
        };
        Flow<Integer> values = at(random.ints(4, 0, 10).sorted().toArray())
                .concat(failsIn == 0 ? Flow.flow(_ -> fail.run()) : Flow.empty());
        return Flow.<Boolean, Integer>using(() -> trace.add(name + " opened"), _ -> values, _ -> {
                    log(after(random.nextInt(3), name + " closed"));
                    if (failsIn == 1) {
                        fail.run();
                    }
                })
                .onCompletion((_, _) -> log(name + " ended"));
    }
}
