package dev.weft;

import static dev.weft.Coroutines.awaitCancellation;
import static dev.weft.Coroutines.coroutineScope;
import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.nonCancellable;
import static dev.weft.Coroutines.withTimeoutOrNull;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.logging.Handler;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import jdk.jfr.consumer.RecordingStream;
import org.junit.jupiter.api.Test;

/** A job that goes on after its cancellation is logged. Each test has a JVM of its own, with a short patience. */
class WatchdogTest {
    private static List<String> run(String seconds, String scene) throws Exception {
        return ChildJvm.run(List.of("-Dweft.watchdog=" + seconds), Scenes.class, scene);
    }

    @Test
    void namesTheChildThatKeepsATimeoutFromReturningOnceAndRecordsTheTimeoutMeanwhile() throws Exception {
        List<String> printed = run("0.2", "timeout");

        assertThat(printed.getFirst())
                .matches("prices#\\d+ still runs 200 ms after it was told to stop because a timeout expired, .*")
                .endsWith("It is in java.util.concurrent.CompletableFuture.join.");
        assertThat(printed).anyMatch(line -> line.contains("at dev.weft.WatchdogTest$Scenes.lambda$"));
        assertThat(printed).endsWith("recorded: prices", "logged since: marker");
    }

    @Test
    void saysNothingOfNonCancellableButOfWhatIsStuckAfterIt() throws Exception {
        assertThat(run("0.1", "cleanup")).containsExactly("during the cleanup: marker", "after it: closing");
    }

    @Test
    void logsTenAMinute() throws Exception {
        assertThat(run("0.1", "many")).containsExactly("the tenth says that no more follow: true", "then: null");
    }

    @Test
    void canBeSwitchedOff() throws Exception {
        assertThat(run("off", "one")).containsExactly("null");
    }

    @Test
    void namesABadSettingAndGoesOn() throws Exception {
        assertThat(run("soon", "setting"))
                .containsExactly("-Dweft.watchdog must be a number of seconds or off, but was 'soon'. It stays at 5");
    }

    static final class Scenes {
        private static final Logger LOGGER = Logger.getLogger("dev.weft");
        private static final BlockingQueue<String> LOG = new LinkedBlockingQueue<>();
        private static final CompletableFuture<String> NEVER = new CompletableFuture<>();

        private Scenes() {}

        public static void main(String[] arguments) throws Exception {
            LOGGER.setUseParentHandlers(false);
            LOGGER.addHandler(new Handler() {
                @Override
                public void publish(LogRecord record) {
                    LOG.add(record.getMessage());
                }

                @Override
                public void flush() {}

                @Override
                public void close() {}
            });
            switch (arguments[0]) {
                case "timeout" -> timeout();
                case "cleanup" -> cleanup();
                case "many" -> many();
                default -> {
                    cancelStuck("one");
                    System.out.println(arguments[0].equals("one") ? LOG.poll(300, MILLISECONDS) : LOG.take());
                }
            }
        }

        private static void timeout() throws InterruptedException {
            BlockingQueue<String> events = new LinkedBlockingQueue<>();
            try (var recording = new RecordingStream()) {
                recording.onEvent("dev.weft.Timeout", event -> events.add(event.getString("stillRunning")));
                recording.startAsync();
                CoroutineScope.global()
                        .launch(() -> withTimeoutOrNull(Duration.ofMillis(300), () -> {
                            return launch(new CoroutineName("prices"), Start.ATOMIC, () -> NEVER.join());
                        }));
                System.out.println(LOG.take());
                System.out.println("recorded: " + events.take());
            }
            System.out.println("logged since: " + nextLoggedAfter("marker"));
        }

        private static void cleanup() throws InterruptedException {
            CompletableJob cleanedUp = CompletableJob.create();
            CoroutineScope.global()
                    .launch(new CoroutineName("closing"), Start.UNDISPATCHED, () -> {
                        try {
                            coroutineScope(() -> awaitCancellation());
                        } finally {
                            nonCancellable(cleanedUp::join);
                            NEVER.join();
                        }
                    })
                    .cancel();
            System.out.println("during the cleanup: " + nextLoggedAfter("marker"));
            cleanedUp.complete();
            System.out.println("after it: " + LOG.take().replaceFirst("(?s)#.*", ""));
        }

        private static void many() throws InterruptedException {
            for (int i = 0; i < 100; i++) {
                cancelStuck("one of many");
            }
            boolean says = false;
            for (int i = 0; i < 10; i++) {
                says |= LOG.take().contains("No more such jobs are logged");
            }
            System.out.println("the tenth says that no more follow: " + says);
            System.out.println("then: " + LOG.poll(300, MILLISECONDS));
        }

        /** A job that is cancelled now is logged after all that were cancelled earlier. */
        private static String nextLoggedAfter(String name) throws InterruptedException {
            cancelStuck(name);
            return LOG.take().replaceFirst("(?s)#.*", "");
        }

        private static void cancelStuck(String name) {
            CoroutineScope.global()
                    .launch(new CoroutineName(name), Start.ATOMIC, () -> NEVER.join())
                    .cancel();
        }
    }
}
