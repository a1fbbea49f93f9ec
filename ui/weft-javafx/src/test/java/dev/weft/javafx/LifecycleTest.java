package dev.weft.javafx;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.weft.javafx.programs.Programs;
import java.io.File;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@EnabledIfSystemProperty(named = "weft.test.tuned", matches = "true")
class LifecycleTest {
    @ParameterizedTest
    @CsvSource({
        "idle, classes, JavaFx started: false",
        "idle, both, cannot choose between",
        "launch, modules, cleaned up",
        "window, classes, cleaned up",
        "exitDuringPulses, classes, RejectedExecutionException",
        "exitBeforeUse, classes, RejectedExecutionException"
    })
    void programEndsByItself(String program, String setup, String expected, @TempDir Path folder) throws Exception {
        var command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-Dglass.platform=headless",
                "-Dprism.order=sw",
                "--add-opens=java.base/java.lang=" + (setup.equals("modules") ? "dev.weft" : "ALL-UNNAMED"),
                "-cp",
                path(setup.equals("both") ? ".*" : "(?!.*weft-swing).*")));
        if (setup.equals("modules")) {
            command.addAll(List.of(
                    "-p",
                    path(".*(weft-core|weft-ui-common|weft-javafx.target.classes|openjfx).*"),
                    "--add-modules=dev.weft.javafx"));
        }
        // What the programs reach counts towards coverage.
        ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
                .filter(option -> option.startsWith("-javaagent:") && option.contains("jacoco"))
                .forEach(command::add);
        command.addAll(List.of(Programs.class.getName(), program));
        Path output = folder.resolve("output");
        Process process = new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(output.toFile())
                .start();
        try {
            boolean ended = process.waitFor(25, TimeUnit.SECONDS);
            assertThat(Files.readString(output)).contains(expected);
            assertThat(ended).as("ended").isTrue();
            assertThat(process.exitValue()).isZero();
        } finally {
            process.destroyForcibly();
        }
    }

    private static String path(String entries) {
        return Pattern.compile(File.pathSeparator)
                .splitAsStream(System.getProperty("java.class.path"))
                .filter(entry -> entry.matches(entries))
                .collect(joining(File.pathSeparator));
    }
}
