package dev.weft.reactor;

import static dev.weft.Coroutines.delay;
import static dev.weft.test.TestCoroutines.advanceUntilIdle;
import static dev.weft.test.TestCoroutines.cancelSomewhere;
import static dev.weft.test.TestCoroutines.currentTime;
import static dev.weft.test.TestCoroutines.exploreCancellations;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Named.named;

import dev.weft.flow.Flow;
import dev.weft.reactive.Reactive;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A cancellation crosses the bridges in both directions, at whichever wait it comes. */
class CancelledAtEveryWaitTest {
    static Stream<Named<Consumer<Flow<Integer>>>> crossings() {
        return Stream.of(
                named(
                        "a Flux",
                        flow -> Reactor.asFlow(Reactor.asFlux(flow).hide()).collect(_ -> delay(4))),
                named("a Mono", flow -> Reactor.await(Reactor.mono(flow::count))),
                named("flux", flow -> Reactive.awaitLast(Reactor.<Integer>flux(out -> flow.collect(out::send)))),
                named(
                        "publish",
                        flow -> Reactive.awaitFirst(Reactive.<Integer>publish(out -> flow.collect(out::send)))));
    }

    @ParameterizedTest
    @MethodSource("crossings")
    void theSourceIsClosedAtOnce(Consumer<Flow<Integer>> crossing) {
        var cancellations = new AtomicInteger();
        exploreCancellations(() -> {
            var open = new AtomicInteger();
            Flow<Integer> source = Flow.using(
                    open::incrementAndGet, _ -> Flow.range(0, 3).onEach(_ -> delay(10)), _ -> open.decrementAndGet());

            cancellations.addAndGet(cancelSomewhere(() -> crossing.accept(source)) ? 1 : 0);
            Duration end = currentTime();
            advanceUntilIdle();

            assertThat(open).hasValue(0);
            assertThat(currentTime()).isEqualTo(end);
        });
        assertThat(cancellations).hasPositiveValue();
    }
}
