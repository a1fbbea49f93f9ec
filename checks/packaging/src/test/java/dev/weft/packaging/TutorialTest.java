package dev.weft.packaging;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Holds the tutorial to the project in {@code src/it/tutorial}, which the invoker has just built and tested. */
class TutorialTest {
    private static final String PAGE = "docs/tutorial.md";

    @TempDir
    Path scratch;

    @Test
    void thePageShowsTheProjectsFiles() throws IOException {
        assertThat(Build.blocks(PAGE, "xml")).containsExactly(read("pom.xml"));
        assertThat(Build.blocks(PAGE, "java fragment"))
                .containsExactly(read("src/main/java/Shop.java"), read("src/test/java/ShopTest.java"));
    }

    @Test
    void itsThreeTestsHavePassed() throws IOException {
        assertThat(read("target/surefire-reports/ShopTest.txt"))
                .contains("Tests run: 3, Failures: 0, Errors: 0, Skipped: 0");
    }

    @Test
    void theProgramPrintsWhatThePageSays() throws Exception {
        assertThat(Build.blocks(PAGE, "text")).containsExactly(runCommandThatEndsWith("Shop"));
    }

    @Test
    void theReadmesExampleRunsAsThePageSays() throws Exception {
        Files.writeString(
                Build.TUTORIAL.resolve("Example.java"),
                Build.blocks("README.md", "java").getFirst());

        assertThat(Build.blocks("README.md", "output")).containsExactly(runCommandThatEndsWith("Example.java"));
    }

    private String runCommandThatEndsWith(String program) throws Exception {
        String command = Build.blocks(PAGE, "sh").stream()
                .flatMap(String::lines)
                .filter(line -> line.startsWith("java ") && line.endsWith(program))
                .findFirst()
                .orElseThrow();
        return Jvm.run(Build.TUTORIAL, command.substring("java ".length()).replace("'", ""), scratch);
    }

    private static String read(String file) throws IOException {
        return Files.readString(Build.TUTORIAL.resolve(file));
    }
}
