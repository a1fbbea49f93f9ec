package dev.weft.flow;

import static dev.weft.Coroutines.coroutineScope;
import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.withTimeoutOrNull;
import static java.time.Duration.ofNanos;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.weft.Dispatchers;
import dev.weft.Job;
import dev.weft.Seeds;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Races the concurrent operators on real threads: briefly by default, at length under {@code -Dweft.stress=true}. */
class ColdFlowStressTest extends ColdFlowFixture {
    private static final Duration LENGTH = Boolean.getBoolean("weft.stress") ? ofSeconds(30) : ofSeconds(1);
    private static final int VALUES = 100;

    @RegisterExtension
    final Seeds seeds = new Seeds();

    @Test
    void randomChainsKeepOrderAndCleanUpUnderRandomCancellation() {
        var operators = lossless().toList();
        long end = System.nanoTime() + LENGTH.toNanos();
        do {
            var random = seeds.nextRound();
            var chain =
                    random.ints(3, 0, operators.size()).mapToObj(operators::get).toList();
            race(chain, random.nextBoolean(), ofNanos(random.nextLong(1, 3_000_000)));
        } while (System.nanoTime() - end < 0);
    }

    private void race(List<Named<UnaryOperator<Flow<Integer>>>> chain, boolean fails, Duration patience) {
        var running = new AtomicInteger();
        Flow<Integer> source = Flow.range(0, VALUES)
                .concat(fails ? failing(checked) : Flow.empty())
                .onStart(_ -> running.incrementAndGet())
                .onCompletion((_, _) -> running.decrementAndGet());
        var flow = Flow.from(chain)
                .fold(source, (upstream, operator) -> operator.getPayload().apply(upstream));
        var received = new ArrayList<Integer>();
        var returned = new AtomicInteger();
        Throwable thrown = catchThrowable(() -> coroutineScope(() -> {
            Job job = launch(Dispatchers.DEFAULT, () -> {
                flow.collect(received::add);
                returned.incrementAndGet();
            });
            withTimeoutOrNull(patience, () -> {
                job.join();
                return true;
            });
            job.cancel();
        }));
        String names = chain.stream().map(Named::getName).toList().toString();
        assertThat(running).as(names).hasValue(0);
        assertThat(received).as(names).isEqualTo(Flow.range(0, received.size()).toList());
        if (returned.get() > 0) {
            assertThat(fails).as(names).isFalse();
            assertThat(received).as(names).hasSize(VALUES);
        }
        if (thrown != null) {
            assertThat(thrown).as(names).hasRootCause(checked);
        }
    }
}
