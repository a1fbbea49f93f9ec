package dev.weft.flow;

import static dev.weft.Coroutines.delay;
import static dev.weft.test.TestCoroutines.currentTime;
import static dev.weft.test.TestCoroutines.runTest;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weft.Explored;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SeveralPerKeyTest {
    @Test
    void aSlowKeyUsesItsShareAndStarvesNoOther() {
        List<String> begun = new ArrayList<>();
        runTest(() -> Flow.of("s1", "s2", "s3", "s4", "s5", "f1", "f2", "f3")
                .mapConcurrentBy(4, 2, name -> name.charAt(0), name -> {
                    begun.add(name + " at " + currentTime().toMillis());
                    delay(name.startsWith("s") ? 1000 : 10);
                    return name;
                })
                .collect());
        assertThat(begun)
                .containsExactlyInAnyOrder(
                        "s1 at 0",
                        "s2 at 0",
                        "f1 at 0",
                        "f2 at 0",
                        "f3 at 10",
                        "s3 at 1000",
                        "s4 at 1000",
                        "s5 at 2000");
    }

    @Test
    void valuesBeginInOrderWithinBothLimitsInEveryScheduleAndAtEveryCancellation() {
        Explored.everyWay(200, somewhere -> {
            int[] running = new int[3];
            int[] next = {0, 1, 2};
            somewhere.cancel(() -> assertThat(Flow.range(0, 12)
                            .mapConcurrentBy(5, 2, n -> n % 3, n -> {
                                assertThat(n).isEqualTo(next[n % 3]);
                                next[n % 3] += 3;
                                try {
                                    assertThat(++running[n % 3]).isLessThanOrEqualTo(2);
                                    assertThat(IntStream.of(running).sum()).isLessThanOrEqualTo(5);
                                    delay(1 + n * 7 % 4);
                                    return n;
                                } finally {
                                    running[n % 3]--;
                                }
                            })
                            .toSet())
                    .hasSize(12));
            assertThat(running).containsOnly(0);
        });
    }

    @Test
    void aLimitBelowOneIsNamed() {
        assertThatThrownBy(
                        () -> Flow.of(1).mapConcurrentBy(1, 0, n -> n, n -> n).collect())
                .hasMessageStartingWith("perKey must");
    }
}
