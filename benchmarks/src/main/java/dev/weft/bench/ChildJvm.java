package dev.weft.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.concurrent.TimeUnit;

/** Runs a probe in a fresh JVM, for the figures that depend on the size of the heap. */
final class ChildJvm {
    private static final long LIMIT_SECONDS = 120;

    private ChildJvm() {}

    /** Returns the number that the probe's {@code main} prints, or nothing if it fails or takes too long. */
    static OptionalLong measure(String contender, String heap, Class<?> probe, String... args)
            throws IOException, InterruptedException {
        var command = new ArrayList<String>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(Contenders.jvmArgs(contender, heap));
        command.addAll(List.of("-cp", System.getProperty("java.class.path")));
        command.add(probe.getName());
        command.addAll(List.of(args));
        Process process = new ProcessBuilder(command)
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        try {
            if (!process.waitFor(LIMIT_SECONDS, TimeUnit.SECONDS)) {
                System.err.println(contender + " did not finish in " + LIMIT_SECONDS + " s");
                return OptionalLong.empty();
            }
            String output = new String(process.getInputStream().readAllBytes(), UTF_8).strip();
            if (process.exitValue() != 0) {
                System.err.println(contender + " exited with " + process.exitValue() + ": " + output);
                return OptionalLong.empty();
            }
            return OptionalLong.of(Long.parseLong(output));
        } finally {
            process.destroyForcibly();
        }
    }
}
