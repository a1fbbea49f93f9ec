package dev.weft.examples.remote;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.Timeout;

/**
 * The tests share one server, and the last kills it. A read from a process ignores interrupts, so each time limit needs
 * a thread of its own.
 */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
@Tag("deep")
class RemoteFlowTest {
    /** How many numbers the client asks for ahead of its collector. */
    private static final int WINDOW = 64;

    private final List<Process> started = new CopyOnWriteArrayList<>();
    private Jvm server;
    private String port;

    @BeforeAll
    @Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
    void startServer() throws IOException {
        server = start(NumberServer.class);
        port = server.awaitLine("listening on port ");
    }

    @AfterAll
    void stopProcesses() {
        started.forEach(process -> process.destroyForcibly().onExit().join());
    }

    @Test
    @Order(1)
    void slowClientHoldsTheProducerBackAndCancellingItRunsTheProducersFinally() throws Exception {
        var client = start(NumberClient.class, port);
        // Past the first window, so the producer has had to wait and go on again.
        client.awaitLine("received " + 2 * WINDOW);

        client.pressEnter();
        client.awaitLine("cancelled");
        long sent = Long.parseLong(server.awaitLine("producer stopped after "));

        var received = client.lines().stream()
                .filter(line -> line.startsWith("received "))
                .toList();
        assertThat(received)
                .isEqualTo(IntStream.rangeClosed(1, received.size())
                        .mapToObj(number -> "received " + number)
                        .toList());
        // An emit that was cancelled just as it delivered its number is not counted.
        assertThat(sent).isBetween(received.size() - 1L, received.size() + WINDOW + 1L);
        assertThat(client.process().isAlive())
                .as("the client is still connected, so it was the cancellation that stopped the producer")
                .isTrue();

        client.pressEnter();
        assertThat(client.process().waitFor()).isZero();
    }

    @Test
    @Order(2)
    void killingTheServerFailsTheClient() throws Exception {
        var client = start(NumberClient.class, port);
        client.awaitLine("received 1");

        server.process().destroyForcibly();

        assertThat(client.awaitLine("Exception in thread \"main\" "))
                .containsAnyOf("ClosedChannelException", "Connection reset", "Broken pipe");
        assertThat(client.process().waitFor()).isEqualTo(1);
    }

    private Jvm start(Class<?> main, String... arguments) throws IOException {
        var command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-cp",
                System.getProperty("java.class.path"),
                main.getName()));
        command.addAll(List.of(arguments));
        var process = new ProcessBuilder(command).redirectErrorStream(true).start();
        started.add(process);
        return new Jvm(process, new ArrayList<>());
    }

    /** A running program, and the lines that have been read from it. */
    private record Jvm(Process process, List<String> lines) {
        /** Reads up to the next line that starts with the prefix, and returns the rest of that line. */
        String awaitLine(String prefix) throws IOException {
            var output = process.inputReader();
            for (var line = output.readLine(); line != null; line = output.readLine()) {
                lines.add(line);
                if (line.startsWith(prefix)) {
                    return line.substring(prefix.length());
                }
            }
            throw new AssertionError("The output ended before \"" + prefix + "\":\n" + String.join("\n", lines));
        }

        void pressEnter() throws IOException {
            process.outputWriter().newLine();
            process.outputWriter().flush();
        }
    }
}
