package dev.weft;

import static dev.weft.Coroutines.awaitCancellation;
import static dev.weft.Coroutines.delay;
import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.runBlocking;
import static dev.weft.Coroutines.withTimeout;
import static java.util.Comparator.comparing;
import static org.assertj.core.api.Assertions.assertThat;

import dev.weft.channel.Channel;
import dev.weft.sync.Mutex;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.locks.LockSupport;
import java.util.function.LongSupplier;
import java.util.stream.Stream;
import jdk.jfr.Recording;
import jdk.jfr.consumer.RecordedEvent;
import jdk.jfr.consumer.RecordingFile;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * With nothing to do, none of Weft's threads wakes, and none keeps the JVM alive. Watching them for a while would miss
 * any longer period, so this looks at what they wait for: nothing with a time limit, but for the program's own timers.
 */
class IdleTest extends TracedTest {
    private static final String TIMER = "weft-timer";
    private static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();

    @ParameterizedTest
    @ValueSource(strings = {"finished", "suspended"})
    void threadsComeToRestAndLetTheJvmExit(String coroutines) throws Exception {
        assertThat(ChildJvm.run(List.of(), Resting.class, coroutines)).containsExactly("at rest");
    }

    static final class Resting {
        private static final Duration POLL = Duration.ofMillis(100);
        private static final Duration PATIENCE = Duration.ofSeconds(15);

        private Resting() {}

        public static void main(String[] arguments) throws Exception {
            try (var parks = new Recording()) {
                parks.enable("jdk.ThreadPark").withoutThreshold().withoutStackTrace();
                parks.start();
                System.out.println(workAndRest(arguments[0].equals("suspended"), parks));
            }
        }

        private static String workAndRest(boolean leaveSuspended, Recording parks) throws Exception {
            var executor = Executors.newSingleThreadExecutor(
                    Thread.ofPlatform().daemon().name("weft-test-executor").factory());
            List<Dispatcher> dispatchers =
                    List.of(Dispatchers.DEFAULT, Dispatchers.serial("serial"), Dispatchers.from(executor));
            runBlocking(() -> dispatchers.forEach(each -> launch(each, () -> withTimeout(NEVER, () -> delay(1)))));
            runBlocking(
                    () -> launch(Start.UNDISPATCHED, () -> awaitCancellation()).cancel()); // the watchdog looks at it
            if (leaveSuspended) {
                dispatchers.forEach(Resting::suspendSomeOn);
            }
            List<Status> threads = awaitRest();
            if (!threads.stream().allMatch(Status::rests)) {
                return "restless: " + threads;
            }
            Duration sleep = plannedSleepOfTimer(parks);
            return sleep.compareTo(NEVER.dividedBy(2)) > 0 ? "at rest" : "the timer wakes after " + sleep;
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

        /** Returns what it saw last, once two looks agree that all threads rest or it has lost patience. */
        private static List<Status> awaitRest() throws InterruptedException {
            long start = System.nanoTime();
            List<Status> before;
            List<Status> after = Status.ofAll();
            do {
                before = after;
                Thread.sleep(POLL);
                after = Status.ofAll();
            } while (!(after.equals(before) && after.stream().allMatch(Status::rests))
                    && System.nanoTime() - start < PATIENCE.toNanos());
            return after;
        }

        /** A park is recorded, with its time limit, only when it ends. So this wakes the timer thread for nothing. */
        private static Duration plannedSleepOfTimer(Recording parks) throws IOException {
            Thread timer = Thread.getAllStackTraces().keySet().stream()
                    .filter(thread -> thread.getName().equals(TIMER))
                    .findAny()
                    .orElseThrow();
            LongSupplier waits = () -> THREADS.getThreadInfo(timer.threadId()).getWaitedCount();
            long before = waits.getAsLong();
            LockSupport.unpark(timer);
            spinUntil(() -> waits.getAsLong() > before);
            Path file = Files.createTempFile("weft-parks", ".jfr");
            try {
                parks.dump(file);
                Duration limit = RecordingFile.readAllEvents(file).stream()
                        .filter(park -> park.getThread().getJavaThreadId() == timer.threadId())
                        .max(comparing(RecordedEvent::getStartTime))
                        .orElseThrow()
                        .getDuration("timeout");
                return limit.isNegative() ? NEVER : limit;
            } finally {
                Files.delete(file);
            }
        }
    }

    /** A platform thread, with its state and how often it has begun to wait. */
    private record Status(String name, Thread.State state, long waits) {
        /** Weft's threads, and those with which the JDK runs virtual threads and ends their timed waits. */
        static List<Status> ofAll() {
            return Stream.of(THREADS.dumpAllThreads(false, false, 0))
                    .map(thread -> new Status(thread.getThreadName(), thread.getThreadState(), thread.getWaitedCount()))
                    .filter(thread -> thread.name.matches("(weft|ForkJoinPool|VirtualThread-unparker).*"))
                    .toList();
        }

        /** The timer may wait for a deadline, and a carrier of the JDK for the time when it retires. */
        boolean rests() {
            return state == Thread.State.WAITING
                    || (state == Thread.State.TIMED_WAITING && (name.equals(TIMER) || name.contains("-worker-")));
        }
    }
}
