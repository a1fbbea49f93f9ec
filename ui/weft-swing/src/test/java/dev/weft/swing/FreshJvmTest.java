package dev.weft.swing;

import static dev.weft.Coroutines.awaitCancellation;
import static dev.weft.Coroutines.delay;
import static dev.weft.Coroutines.runBlocking;
import static dev.weft.Coroutines.withContext;
import static dev.weft.swing.Ui.needsDisplay;
import static dev.weft.swing.Ui.needsFlag;
import static org.assertj.core.api.Assertions.assertThat;

import dev.weft.Action;
import dev.weft.CoroutineScope;
import dev.weft.Dispatchers;
import dev.weft.Job;
import java.awt.EventQueue;
import java.awt.event.WindowEvent;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import javax.swing.JFrame;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What depends on how AWT starts and stops. Each program must end by itself. */
class FreshJvmTest {
    @TempDir
    Path folder;

    @Test
    void runBlockingOnAnUnusedEventThreadIsServed() throws Exception {
        assertThat(run("blocking")).contains("on the event thread: true");
    }

    @Test
    @Tag("deep")
    void aLongDelayWithNoWindowResumesOnTheSameThread() throws Exception {
        needsFlag();
        assertThat(run("delay")).contains("same thread: true");
    }

    @ParameterizedTest
    @ValueSource(strings = {"suspended", "ticking"})
    void closingTheLastWindowEndsTheJvm(String program) throws Exception {
        needsFlag();
        needsDisplay();
        assertThat(run(program)).contains("closing, active: true");
    }

    private String run(String program) throws Exception {
        var command = new ArrayList<>(
                List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString()));
        if (Ui.TUNED) {
            command.add("--add-opens=java.base/java.lang=ALL-UNNAMED");
        }
        command.addAll(List.of("-cp", System.getProperty("java.class.path"), Programs.class.getName(), program));
        Path output = folder.resolve("output");
        Process process = new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(output.toFile())
                .start();
        try {
            boolean ended = process.waitFor(20, TimeUnit.SECONDS);
            String printed = Files.readString(output);
            assertThat(ended).as("ended, having printed: %s", printed).isTrue();
            assertThat(process.exitValue()).as(printed).isZero();
            return printed;
        } finally {
            process.destroyForcibly();
        }
    }

    static final class Programs {
        private Programs() {}

        public static void main(String[] args) throws Exception {
            switch (args[0]) {
                case "blocking" -> {
                    var task = new FutureTask<Boolean>(() -> runBlocking(
                            Dispatchers.DEFAULT,
                            () -> withContext(Dispatchers.main(), () -> EventQueue.isDispatchThread())));
                    EventQueue.invokeLater(task);
                    System.out.println("on the event thread: " + task.get());
                }
                case "delay" ->
                    runBlocking(Dispatchers.main(), () -> {
                        Thread before = Thread.currentThread();
                        delay(3000);
                        System.out.println("same thread: " + before.equals(Thread.currentThread()));
                    });
                case "suspended" -> closeWindowDuring(() -> awaitCancellation());
                case "ticking" ->
                    closeWindowDuring(() -> {
                        while (true) {
                            delay(2000);
                        }
                    });
                default -> throw new IllegalArgumentException(args[0]);
            }
        }

        private static void closeWindowDuring(Action<?> body) {
            Job job = CoroutineScope.main().launch(body);
            CoroutineScope.main().launch(() -> {
                var frame = new JFrame();
                frame.setDefaultCloseOperation(JFrame.DISPOSE_ON_CLOSE);
                frame.setVisible(true);
                delay(100);
                System.out.println("closing, active: " + job.isActive());
                frame.dispatchEvent(new WindowEvent(frame, WindowEvent.WINDOW_CLOSING));
            });
        }
    }
}
