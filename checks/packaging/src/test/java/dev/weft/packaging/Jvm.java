package dev.weft.packaging;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Runs a program in a JVM of its own. */
final class Jvm {
    private Jvm() {}

    /** All that the JVM prints, warnings included. */
    static String run(Path directory, String arguments, Path scratch) throws IOException, InterruptedException {
        var command = new ArrayList<>(List.of(tool("java")));
        command.addAll(List.of(arguments.replace(":", File.pathSeparator).split(" ", -1)));
        return run(directory, command, scratch);
    }

    /** The path of one of this JDK's commands. */
    static String tool(String name) {
        return Path.of(System.getProperty("java.home"), "bin", name).toString();
    }

    /** The same for any command that starts a JVM. */
    static String run(Path directory, List<String> command, Path scratch) throws IOException, InterruptedException {
        var output = scratch.resolve("output");
        var builder = new ProcessBuilder(command)
                .directory(directory.toFile())
                .redirectErrorStream(true)
                .redirectOutput(output.toFile());
        builder.environment().keySet().removeAll(List.of("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS"));
        builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
        var process = builder.start();
        try {
            boolean exited = process.waitFor(150, SECONDS);
            String printed = Files.readString(output).replace(System.lineSeparator(), "\n");
            assertThat(exited).as("the JVM exits by itself, after%n%s", printed).isTrue();
            assertThat(process.exitValue()).as(printed).isZero();
            return printed;
        } finally {
            process.destroyForcibly();
        }
    }
}
