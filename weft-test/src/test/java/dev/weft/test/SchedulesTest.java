package dev.weft.test;

import static dev.weft.Coroutines.async;
import static dev.weft.Coroutines.awaitCancellation;
import static dev.weft.Coroutines.coroutineScope;
import static dev.weft.Coroutines.delay;
import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.withContext;
import static dev.weft.Coroutines.withTimeoutOrNull;
import static dev.weft.Coroutines.yieldNow;
import static dev.weft.test.TestCoroutines.exploreSchedules;
import static dev.weft.test.TestCoroutines.replaySchedule;
import static dev.weft.test.TestCoroutines.runTest;
import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.weft.Dispatcher;
import dev.weft.Dispatchers;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

class SchedulesTest {

    private static void busyProgram(Trace log) {
        var serial = Dispatchers.serial("serial");
        int number = 0;
        for (Dispatcher dispatcher : List.of(
                Dispatchers.DEFAULT, Dispatchers.IO, Dispatchers.main(), Dispatchers.UNCONFINED, serial, serial)) {
            String name = "child " + number++;
            launch(dispatcher, () -> {
                log.add(name);
                yieldNow();
                log.addAfter(1, name);
                log.add(async(Dispatchers.IO, () -> name).await());
                withTimeoutOrNull(ofMillis(2), () -> {
                    log.addAfter(2, name + " beat its timeout");
                    return name;
                });
                withContext(Dispatchers.IO, () -> log.add(name + " ends"));
            });
        }
    }

    private static List<String> traceOf(long seed) {
        var log = new Trace();
        replaySchedule(seed, () -> busyProgram(log));
        return log.events();
    }

    private static void checkThenAct() {
        var balance = new AtomicInteger(100);
        coroutineScope(() -> {
            launch(() -> balance.updateAndGet(left -> Math.max(0, left - 10)));
            launch(() -> {
                if (balance.get() >= 100) {
                    yieldNow();
                    balance.addAndGet(-100);
                }
            });
        });
        if (balance.get() < 0) {
            throw new IllegalStateException("overdrawn");
        }
    }

    @Test
    void theDefaultOrderIsAlwaysTheSame() {
        Set<List<String>> traces = new HashSet<>();
        for (int run = 0; run < 100; run++) {
            var log = new Trace();
            runTest(() -> busyProgram(log));
            traces.add(log.events());
        }
        assertThat(traces).hasSize(1);
    }

    @Test
    void aSeedAlwaysGivesTheTraceThatExploringGaveIt() {
        var explored = new ArrayList<Trace>();
        exploreSchedules(10, () -> {
            explored.add(new Trace());
            busyProgram(explored.getLast());
        });
        assertThat(explored).extracting(Trace::events).hasSize(10).doesNotHaveDuplicates();
        for (int seed = 1; seed <= 10; seed++) {
            for (int run = 0; run < 30; run++) {
                assertThat(traceOf(seed))
                        .as("seed %d", seed)
                        .isEqualTo(explored.get(seed - 1).events());
            }
        }
    }

    @Test
    void findsARaceThatTheDefaultOrderHidesAndNamesItsSeed() {
        runTest(SchedulesTest::checkThenAct);
        var runs = new AtomicInteger();
        Throwable found = catchThrowable(() -> exploreSchedules(100, () -> {
            runs.incrementAndGet();
            checkThenAct();
        }));
        assertThat(found)
                .isInstanceOf(AssertionError.class)
                .hasMessageContaining("seed " + runs + ";")
                .cause()
                .hasMessage("overdrawn");
        assertThatThrownBy(() -> replaySchedule(runs.get(), SchedulesTest::checkThenAct))
                .hasMessage("overdrawn");
    }

    @Test
    void reachesEveryOrderOfReadyCoroutines() {
        assertThat(ordersOfThree(() -> Dispatchers.DEFAULT, 0)).hasSize(6);
    }

    @Test
    void reachesEveryOrderOfEqualDeadlines() {
        assertThat(ordersOfThree(() -> Dispatchers.UNCONFINED, 5)).hasSize(6);
    }

    @Test
    void serialDispatchersStayFirstInFirstOut() {
        assertThat(ordersOfThree(() -> Dispatchers.serial("serial"), 0)).containsExactly("abc");
        assertThat(ordersOfThree(Dispatchers::main, 0)).containsExactly("abc");
    }

    @Test
    void noSeedReordersTime() {
        exploreSchedules(50, () -> {
            var log = new Trace();
            coroutineScope(() -> {
                launch(() -> log.addAfter(2, "late"));
                launch(() -> log.addAfter(1, "early"));
            });
            assertThat(log.events()).containsExactly("early@1", "late@2");
        });
    }

    @Test
    void aStuckRunNamesItsSeed() {
        assertThatThrownBy(() -> exploreSchedules(ofMillis(100), 3, () -> awaitCancellation()))
                .isInstanceOf(AssertionError.class)
                .hasMessageContainingAll("seed 1;", "did not end within");
    }

    private static Set<String> ordersOfThree(Supplier<Dispatcher> dispatchers, long millis) {
        Set<String> orders = new HashSet<>();
        exploreSchedules(100, () -> {
            var order = new StringBuilder();
            Dispatcher dispatcher = dispatchers.get();
            coroutineScope(() -> {
                for (String name : List.of("a", "b", "c")) {
                    launch(dispatcher, () -> {
                        delay(millis);
                        order.append(name);
                    });
                }
            });
            orders.add(order.toString());
        });
        return orders;
    }
}
