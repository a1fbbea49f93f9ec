package dev.weft.packaging;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Runs the project in {@code src/it/consumer}, which the invoker has just built. */
class ConsumerTest {
    private static final Path TARGET = Build.CONSUMER.resolve("target");
    private static final String CLASS_PATH = "-cp consumer-1.jar:dependency/* consumer.Main";
    private static final String MODULE_PATH = "-p consumer-1.jar:dependency -m consumer/consumer.Main";

    @TempDir
    Path scratch;

    @ParameterizedTest
    @CsvSource({
        "null, --add-opens java.base/java.lang=ALL-UNNAMED " + CLASS_PATH,
        "dev.weft, --add-opens java.base/java.lang=dev.weft " + MODULE_PATH,
        "null, -jar executable.jar"
    })
    void runsOnTheTunedSchedulerWithTheFlag(String module, String arguments) throws Exception {
        assertThat(java(arguments)).isEqualTo(results(module) + "tuned: true\nbound thread: waited on solo\n");
    }

    @ParameterizedTest
    @CsvSource({"null, ALL-UNNAMED, " + CLASS_PATH, "dev.weft, dev.weft, " + MODULE_PATH})
    void runsWithoutTheFlagAndNamesItWhereItIsNeeded(String module, String target, String arguments) throws Exception {
        assertThat(java(arguments))
                .startsWith(results(module) + "tuned: false\nbound thread: ")
                .contains("--add-opens java.base/java.lang=" + target);
    }

    @Test
    void inheritsNothingOfWeftsOwnBuild() {
        assertThat(TARGET.resolve("dependency").toFile().list())
                .containsExactlyInAnyOrder("weft-core.jar", "weft-streams.jar", "weft-viewmodel.jar", "jspecify.jar");
    }

    private static String results(String module) {
        return """
                module: %s
                coroutines: 42
                flow: [1, 4, 9]
                title: Untitled
                title: Engines
                """.formatted(module);
    }

    private String java(String arguments) throws IOException, InterruptedException {
        return Jvm.run(TARGET, arguments, scratch);
    }
}
