package dev.weft;

import static dev.weft.Coroutines.coroutineScope;
import static dev.weft.Coroutines.delay;
import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.runBlocking;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What Weft does to the threads of a whole JVM. */
@Tag("deep")
class ProcessTest extends TracedTest {
    @ParameterizedTest
    @ValueSource(ints = {1, 5})
    void propertySetsTheCarriersAndSparesRetireToThatNumber(int count) throws Exception {
        assumeTrue(TUNED);
        assertThat(ChildJvm.run(
                        List.of("-XX:ActiveProcessorCount=3", "-Dweft.carriers=" + count), Crowded.class, "" + count))
                .containsExactly("spares added true", "left " + count);
    }

    @Test
    void jdkThatHasNotBeenTestedGetsItsOwnSchedulerUnlessThePropertySaysOtherwise() throws Exception {
        assumeTrue(TUNED);
        assertThat(ChildJvm.run(List.of(), LaterJdk.class)).containsExactly("ran, tuned: false");
        assertThat(ChildJvm.run(List.of("-Dweft.anyJdk=true"), LaterJdk.class)).containsExactly("ran, tuned: true");
    }

    /** The JDK replaces such a carrier, and then counts it as neither busy nor free. */
    @Test
    void carriersAreAddedWhileOneIsBlockedInASystemCall() throws Exception {
        assumeTrue(TUNED);
        assertThat(ChildJvm.run(List.of("-XX:ActiveProcessorCount=2"), ReadingAndComputing.class))
                .containsExactly("all ran at once");
    }

    @Test
    void idleWeftLetsTheJvmExit() throws Exception {
        assertThat(ChildJvm.run(List.of(), Idle.class)).containsExactly("main ends");
    }

    static final class Crowded {
        private Crowded() {}

        public static void main(String[] arguments) throws InterruptedException {
            int expected = Integer.parseInt(arguments[0]);
            int crowd = expected + 3;
            var running = new AtomicInteger();
            var peak = new AtomicLong();
            coroutineScope(() -> {
                for (int i = 0; i < crowd; i++) {
                    launch(() -> {
                        if (running.incrementAndGet() == crowd) {
                            peak.set(carriers());
                        }
                        spinUntil(() -> peak.get() > 0);
                    });
                }
            });
            System.out.println("spares added " + (peak.get() >= crowd));
            while (carriers() > expected) {
                Thread.sleep(20);
            }
            System.out.println("left " + carriers());
        }

        private static long carriers() {
            return SchedulerStats.current().orElseThrow().carriers();
        }
    }

    static final class LaterJdk {
        private LaterJdk() {}

        public static void main(String[] arguments) {
            System.setProperty("java.specification.version", "99");
            coroutineScope(() -> launch(() -> System.out.println("ran, tuned: " + Dispatchers.isTuned())));
        }
    }

    static final class ReadingAndComputing {
        private ReadingAndComputing() {}

        public static void main(String[] arguments) {
            Job reader = CoroutineScope.global().launch(() -> System.in.read());
            spinUntil(() -> CoroutineDump.of(reader).toString().contains("blocked in"));
            var running = new AtomicInteger();
            coroutineScope(() -> {
                for (int i = 0; i < 5; i++) {
                    launch(() -> {
                        running.incrementAndGet();
                        spinUntil(() -> running.get() == 5);
                    });
                }
            });
            System.out.println("all ran at once");
        }
    }

    static final class Idle {
        private Idle() {}

        public static void main(String[] arguments) {
            runBlocking(() -> {
                launch(Dispatchers.DEFAULT, () -> delay(1));
                launch(Dispatchers.IO, () -> delay(1));
                launch(Dispatchers.newSingleThread("never closed"), () -> {});
            });
            CoroutineScope.global().launch(Start.UNDISPATCHED, () -> delay(NEVER));
            System.out.println("main ends");
        }
    }
}
