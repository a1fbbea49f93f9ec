package dev.weft.streams;

import static dev.weft.streams.Publishers.empty;
import static dev.weft.streams.Publishers.just;
import static dev.weft.streams.Publishers.publishSubject;
import static dev.weft.streams.Publishers.range;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(20)
class CombiningTest {
    private final Subject<Integer> source = publishSubject();
    private final Subject<String> signal = publishSubject();

    private void assertEnded(Trace<?> trace, String signals) {
        assertThat(trace).hasToString(signals);
        assertThat(source.hasSubscribers()).isFalse();
        assertThat(signal.hasSubscribers()).isFalse();
    }

    @Test
    void takeUntilCompletesAtTheSignalsFirstValue() {
        var trace = Trace.of(source.takeUntil(signal));
        source.setValue(1);
        signal.setValue("stop");
        source.setValue(2);
        assertEnded(trace, "1 |");
    }

    @Test
    void takeUntilHearsTheSignalWithoutDemand() {
        var trace = Trace.of(source.takeUntil(signal), 0);
        signal.setValue("stop");
        assertEnded(trace, "|");
    }

    @Test
    void takeUntilStopsASourceThatEmitsAtOnce() {
        var trace = new Trace<Integer>();
        trace.afterValue = value -> {
            if (value == 2) {
                signal.setValue("stop");
            }
        };
        assertEnded(trace.follow(range(0, Integer.MAX_VALUE).takeUntil(signal), Long.MAX_VALUE), "0 1 2 |");
    }

    @Test
    void aSignalAtHandSparesTheSource() {
        Publisher<Integer> untouched = _ -> {
            throw new AssertionError("subscribed");
        };
        assertThat(Trace.of(untouched.takeUntil(range(0, Integer.MAX_VALUE)))).hasToString("|");
    }

    @Test
    void takeUntilIgnoresAnEmptySignalAndEndsWithItsSource() {
        assertThat(Trace.of(just(1, 2).takeUntil(empty()))).hasToString("1 2 |");
        assertEnded(Trace.of(just(1, 2).takeUntil(signal)), "1 2 |");
    }

    @Test
    void takeUntilPassesOnTheSignalsError() {
        var trace = Trace.of(source.takeUntil(signal));
        signal.fail(new IllegalStateException("broken"));
        assertEnded(trace, "!broken");
    }

    @Test
    void cancellingTakeUntilLeavesBoth() {
        var trace = Trace.of(source.takeUntil(signal));
        trace.subscription.cancel();
        assertEnded(trace, "");
    }

    @Test
    void ofTypeKeepsInstancesAndReplacesTheDemandOfTheOthers() {
        Publisher<Number> numbers = Publishers.<Object>just("a", 1, "b", 2.5, 3).ofType(Number.class);
        assertThat(Trace.of(numbers, 2)).hasToString("1 2.5");
    }

    @Test
    void typedCombineGivesEachValueItsPlace() {
        var three = Trace.of(source.combine(signal, just('c'), (a, b, c) -> b.repeat(a) + c));
        var four = Trace.of(source.combine(signal, just('c'), just(4L), (a, b, c, d) -> b.repeat(a) + c + d));
        var five = Trace.of(
                source.combine(signal, just('c'), just(4L), just(true), (a, b, c, d, e) -> b.repeat(a) + c + d + e));
        source.setValue(1);
        signal.setValue("b");
        source.setValue(2);
        assertThat(three).hasToString("bc bbc");
        assertThat(four).hasToString("bc4 bbc4");
        assertThat(five).hasToString("bc4true bbc4true");
    }

    @Test
    void nullIsRefusedByName() {
        assertThatThrownBy(() -> source.takeUntil(null)).hasMessageContaining("signal");
        assertThatThrownBy(() -> source.ofType(null)).hasMessageContaining("type");
        assertThatThrownBy(() -> source.combine(signal, null, (a, _, _) -> a)).hasMessageContaining("third");
    }
}
