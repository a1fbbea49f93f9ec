package dev.weft.streams;

import static dev.weft.streams.Publishers.error;
import static dev.weft.streams.Publishers.just;
import static dev.weft.streams.Publishers.merge;
import static dev.weft.streams.Publishers.range;
import static dev.weft.streams.Publishers.timer;
import static dev.weft.test.TestCoroutines.advanceTimeBy;
import static dev.weft.test.TestCoroutines.currentTime;
import static dev.weft.test.TestCoroutines.runTest;
import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import java.util.Arrays;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.Timeout;

@Timeout(20)
class TimingTest {
    private static Publisher<Integer> at(int... times) {
        return merge(Arrays.stream(times)
                .mapToObj(time -> timer(ofMillis(time)).map(_ -> time))
                .toList());
    }

    private static DynamicTest row(String name, Publisher<?> publisher, String expected) {
        return dynamicTest(name, () -> {
            for (long demand : new long[] {Long.MAX_VALUE, 10}) {
                runTest(() -> {
                    var trace = new Trace<Object>();
                    trace.stamp = () -> "@" + currentTime().toMillis();
                    trace.follow(publisher, demand);
                    advanceTimeBy(ofMillis(500));
                    assertThat(trace).hasToString(expected);
                });
            }
        });
    }

    @TestFactory
    Stream<DynamicTest> signalsComeOnTime() {
        Publisher<Integer> failing = error(new Exception("x"));
        return Stream.of(
                row("timer", timer(ofMillis(5)), "0@5 |@5"),
                row("debounce", at(1, 5, 30, 35).debounce(ofMillis(10)), "5@15 35@35 |@35"),
                row("sample", at(1, 5, 32, 45).sample(ofMillis(10)), "5@10 32@40 45@45 |@45"),
                row("delay", at(1, 2, 3).delay(ofMillis(10)), "1@11 2@12 3@13 |@13"),
                row("delay of a burst", just(1, 2).concat(failing).delay(ofMillis(10)), "1@10 2@10 !x@10"),
                row("timeout", at(5, 12, 40).timeout(ofMillis(10)).onErrorReturn(_ -> -1), "5@5 12@12 -1@22"),
                row(
                        "retryBackoff",
                        failing.startWith(1).retryBackoff(3, ofMillis(10), ofMillis(25), 0),
                        "1@0 1@10 1@30 1@55 !x@55"));
    }

    @Test
    void jitterShortensThePauseByAtMostItsShare() {
        runTest(() -> {
            Trace<?> trace = Trace.of(error(new Exception("x")).retryBackoff(1, ofMillis(100), ofMillis(100), 0.5));
            advanceTimeBy(ofMillis(49));
            assertThat(trace).hasToString("");
            advanceTimeBy(ofMillis(52));
            assertThat(trace).hasToString("!x");
        });
    }

    @Test
    void valuesWaitForDemandAndStopAtCancellation() {
        runTest(() -> {
            Trace<?> delayed = Trace.of(range(0, Integer.MAX_VALUE).delay(ofMillis(10)), 2);
            Trace<?> debounced = Trace.of(at(1, 20).debounce(ofMillis(5)), 0);
            advanceTimeBy(ofMillis(100));
            assertThat(debounced).hasToString("");
            debounced.subscription.request(1);
            delayed.subscription.request(1);
            delayed.subscription.cancel();
            advanceTimeBy(ofMillis(100));
            assertThat(delayed).hasToString("0 1");
            assertThat(debounced).hasToString("20 |");
        });
    }
}
