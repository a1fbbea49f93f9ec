package dev.weft.packaging;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The jar of weft-lint starts by itself, however a build hands it to javac. */
class LintTest {
    private static final String WARNING = "[weft:UnusedResult] the flow that onEach() returns is dropped";
    private static final Path MISTAKE = Build.LINTED.resolve("src/main/java/linted/Mistake.java");
    private static final Path PLUGIN = Build.ROOT.resolve("tools/weft-lint/target/weft-lint-" + Build.VERSION + ".jar");
    private static final Path JARS = Build.CONSUMER.resolve("target/dependency");

    @TempDir
    Path scratch;

    @Test
    void warnsInMavenAsADependency() throws IOException {
        assertThat(Files.readString(Build.LINTED.resolve("build.log"))).containsOnlyOnce(WARNING);
    }

    @Test
    void warnsInAModuleBesideAnotherProcessor() throws IOException {
        assertThat(Files.readString(Build.CONSUMER.resolve("build.log")))
                .contains("module-path")
                .containsOnlyOnce("[weft:")
                .contains(WARNING);
        assertThat(Build.CONSUMER.resolve("target/classes/consumer/BaseNoteImpl.class"))
                .exists();
    }

    @ParameterizedTest
    @ValueSource(strings = {"--processor-path", "--processor-module-path"})
    void warnsOnTheModulePathFromEitherProcessorPath(String option) throws Exception {
        Path module = Files.writeString(scratch.resolve("module-info.java"), "module linted { requires dev.weft; }");
        var command = Stream.of(Jvm.tool("javac"), "-d", scratch, "-p", JARS, option, PLUGIN, module, MISTAKE);

        assertThat(run(command)).containsOnlyOnce(WARNING);
    }

    @Test
    void warnsWhenJavaRunsASourceFile() throws Exception {
        Files.writeString(
                scratch.resolve("Main.java"), "void main() { dev.weft.flow.Flow.of(1).onEach(IO::println); }");
        String classPath = PLUGIN + File.pathSeparator + JARS.resolve("weft-core.jar");

        assertThat(run(Stream.of(Jvm.tool("java"), "-cp", classPath, "Main.java")))
                .containsOnlyOnce(WARNING);
    }

    @Test
    void bringsNoDependencyAlong() throws IOException {
        var pom = Build.pom("tools/weft-lint");

        assertThat(pom.texts("dependencies", "dependency", "artifactId")).contains("jspecify");
        assertThat(pom.texts("dependencies", "dependency", "scope"))
                .hasSameSizeAs(pom.all("dependencies", "dependency"))
                .isSubsetOf("provided", "test");
    }

    @Test
    @Timeout(180)
    void warnsInGradleWithTheReadmesLines() throws Exception {
        String gradle = System.getenv("WEFT_GRADLE");
        assumeTrue(gradle != null, "needs Gradle 9.1 or later: set WEFT_GRADLE to its command");
        Files.writeString(scratch.resolve("settings.gradle.kts"), "");
        Files.writeString(
                scratch.resolve("build.gradle.kts"),
                "plugins { java }\n" + Build.blocks("README.md", "kotlin").getFirst());
        for (String sources : List.of("main", "test")) {
            Path folder = Files.createDirectories(scratch.resolve("src", sources, "java/linted"));
            Files.copy(MISTAKE, folder.resolve("Mistake.java"));
        }

        String printed = run(Stream.of(
                gradle,
                "--offline",
                "--no-daemon",
                "--gradle-user-home=" + scratch.resolve("home"),
                "-Dmaven.repo.local=" + Build.REPOSITORY,
                "testClasses"));

        assertThat(printed.lines().filter(line -> line.contains(WARNING)))
                .anyMatch(line -> line.contains("main"))
                .anyMatch(line -> line.contains("test" + File.separator + "java"));
    }

    private String run(Stream<?> command) throws IOException, InterruptedException {
        return Jvm.run(scratch, command.map(Object::toString).toList(), scratch);
    }
}
