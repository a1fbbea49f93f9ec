package dev.weft;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Debug mode is fixed when the JVM starts, so the program runs in one of its own. */
@Timeout(60)
class DebugModeTest {
    @Test
    void namesThreadsMarksFailuresAndListsCoroutines(@TempDir Path directory) throws Exception {
        String classPath = location(Job.class) + File.pathSeparator + location(DebugProgram.class);
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        if (TracedTest.TUNED) {
            command.add("--add-opens=java.base/java.lang=ALL-UNNAMED");
        }
        command.addAll(List.of("-Dweft.debug=true", "-cp", classPath, DebugProgram.class.getName()));
        File output = directory.resolve("output").toFile();
        Process process = new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(output)
                .start();
        try {
            assertThat(process.waitFor(50, TimeUnit.SECONDS)).isTrue();
        } finally {
            process.destroyForcibly();
        }
        assertThat(Files.readAllLines(output.toPath()))
                .containsExactly(
                        "main @scope#1",
                        "weft @first#2",
                        "weft @renamed#2",
                        "weft @first#2",
                        "weft @coroutine#3",
                        "main",
                        "ui @bound#7",
                        "ui",
                        "failing#10 was launched here, in launchFailing",
                        "listed: true",
                        "No coroutines");
    }

    private static String location(Class<?> type) throws Exception {
        return Path.of(type.getProtectionDomain().getCodeSource().getLocation().toURI())
                .toString();
    }
}
