package dev.weft;

import static dev.weft.Coroutines.*;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import jdk.jfr.Recording;
import jdk.jfr.consumer.RecordedEvent;
import jdk.jfr.consumer.RecordingFile;

/** Prints Weft's events from a flight recording of itself. */
final class RecordedProgram {
    private RecordedProgram() {}

    public static void main(String[] arguments) throws IOException {
        Path file = Files.createTempFile("weft", ".jfr");
        try (var recording = new Recording()) {
            recording.start();
            if (SchedulerStats.current().isPresent()) {
                holdTheOnlyCarrier();
            }
            Work.main(arguments);
            recording.dump(file);
            print(RecordingFile.readAllEvents(file));
        } finally {
            Files.delete(file);
        }
    }

    private static void holdTheOnlyCarrier() {
        var released = new AtomicBoolean();
        coroutineScope(() -> launch(() -> {
            launch(() -> released.set(true));
            while (!released.get()) {
                Thread.onSpinWait();
            }
        }));
    }

    private static void print(List<RecordedEvent> events) {
        boolean carrierAdded = false;
        for (RecordedEvent event : events.stream()
                .sorted(Comparator.comparing(RecordedEvent::getStartTime))
                .toList()) {
            switch (event.getEventType().getName()) {
                case "dev.weft.Timeout" ->
                    IO.println("timeout of " + event.getDuration("timeout") + " on "
                            + event.getThread().getJavaName());
                case "dev.weft.UnhandledFailure" ->
                    IO.println(event.getClass("thrownClass").getName() + " in " + event.getString("coroutine") + ": "
                            + event.getString("message"));
                case "dev.weft.CarrierAdded" -> carrierAdded = true;
                default -> {}
            }
        }
        IO.println("carrier added: " + carrierAdded);
    }

    /** Needs nothing but {@code java.base}. */
    static final class Work {
        private Work() {}

        public static void main(String[] arguments) {
            for (var context : List.of(new CoroutineName("first"), new CoroutineName("second"), Dispatchers.DEFAULT)) {
                coroutineScope(() ->
                        launch(context, () -> withTimeoutOrNull(Duration.ofMillis(1), () -> awaitCancellation())));
            }
            CoroutineExceptionHandler ignoring = (_, _) -> {};
            supervisorScope(() -> launch(new CoroutineName("doomed").plus(ignoring), () -> {
                throw new IllegalStateException("broken");
            }));
        }
    }
}
