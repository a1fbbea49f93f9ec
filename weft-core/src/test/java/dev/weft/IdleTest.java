package dev.weft;

import static dev.weft.Coroutines.awaitCancellation;
import static dev.weft.Coroutines.delay;
import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.runBlocking;
import static dev.weft.Coroutines.withTimeout;
import static org.assertj.core.api.Assertions.assertThat;

import dev.weft.channel.Channel;
import dev.weft.sync.Mutex;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.concurrent.Executors;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** With nothing to do, none of Weft's threads wakes, and none keeps the JVM alive. */
class IdleTest extends TracedTest {
    @ParameterizedTest
    @ValueSource(strings = {"finished", "suspended"})
    void threadsComeToRestAndLetTheJvmExit(String coroutines) throws Exception {
        assertThat(ChildJvm.run(List.of(), Resting.class, coroutines)).containsExactly("at rest");
    }

    static final class Resting {
        /** Longer than any period at which the kernel looks at something while it is busy. */
        private static final long QUIET_MILLIS = 400;

        private Resting() {}

        public static void main(String[] arguments) throws Exception {
            var executor = Executors.newSingleThreadExecutor(
                    Thread.ofPlatform().daemon().name("weft-test-executor").factory());
            List<Dispatcher> dispatchers =
                    List.of(Dispatchers.DEFAULT, Dispatchers.serial("serial"), Dispatchers.from(executor));
            runBlocking(() -> dispatchers.forEach(each -> launch(each, () -> withTimeout(NEVER, () -> delay(1)))));
            if (arguments[0].equals("suspended")) {
                dispatchers.forEach(Resting::suspendSomeOn);
            }
            // A thread that wakes periodically keeps this loop, and so the JVM, from ending.
            List<String> before;
            do {
                before = waits();
                Thread.sleep(QUIET_MILLIS);
            } while (!waits().equals(before) || before.toString().contains("RUNNABLE"));
            System.out.println(before.toString().contains("weft-timer") ? "at rest" : "no timer among " + before);
        }

        private static void suspendSomeOn(Dispatcher dispatcher) {
            var mutex = new Mutex();
            mutex.lock();
            List<Action<?>> waits = List.of(
                    () -> delay(NEVER),
                    () -> withTimeout(NEVER, () -> Channel.rendezvous().receive()),
                    () -> awaitCancellation(),
                    mutex::lock);
            waits.forEach(wait -> CoroutineScope.global().launch(dispatcher, wait));
        }

        /** Each of Weft's platform threads, with its state and how often it has begun to wait. */
        private static List<String> waits() {
            return List.of(ManagementFactory.getThreadMXBean().dumpAllThreads(false, false, 0)).stream()
                    .filter(thread -> thread.getThreadName().startsWith("weft-"))
                    .map(thread -> thread.getThreadName() + " " + thread.getThreadState() + thread.getWaitedCount())
                    .toList();
        }
    }
}
