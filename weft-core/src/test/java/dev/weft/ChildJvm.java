package dev.weft;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** Runs a main class in a JVM of its own, on the same scheduler as the tests. */
final class ChildJvm {
    private ChildJvm() {}

    /** Returns the lines printed, once the JVM has exited by itself and without an error. */
    static List<String> run(List<String> options, Class<?> main, String... arguments)
            throws IOException, InterruptedException {
        var command = new ArrayList<String>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        if (TracedTest.TUNED) {
            command.add("--add-opens=java.base/java.lang=ALL-UNNAMED");
        }
        command.addAll(options);
        command.addAll(List.of("-cp", System.getProperty("java.class.path"), main.getName()));
        command.addAll(List.of(arguments));
        Path output = Files.createTempFile("weft-child", ".txt");
        var builder = new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(output.toFile());
        // The JVM would announce these among the program's output.
        builder.environment().keySet().removeAll(List.of("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS"));
        Process process = builder.start();
        try {
            boolean exited = process.waitFor(Duration.ofSeconds(25));
            List<String> lines = Files.readAllLines(output);
            assertThat(exited).as("the JVM exits; it printed %s", lines).isTrue();
            assertThat(process.exitValue())
                    .as("exit status; the JVM printed %s", lines)
                    .isZero();
            return lines;
        } finally {
            process.destroyForcibly().waitFor();
            Files.delete(output);
        }
    }
}
