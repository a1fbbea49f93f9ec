package dev.weft.examples.guide;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Keeps the docs true: examples/README.md gives the rules that an example follows. */
class GuideTest {
    @TempDir
    static Path classes;

    @TestFactory
    @Timeout(180)
    Stream<DynamicTest> everyExampleDoesWhatItsPageSays() throws IOException {
        var examples = new ArrayList<Example>();
        for (Path page : Pages.all()) {
            examples.addAll(Example.allIn(Pages.ROOT.relativize(page).toString(), Files.readString(page)));
        }
        assertThat(examples).as("examples under %s", Pages.ROOT).isNotEmpty();

        var checker = new ExampleChecker(examples, classes, Duration.ofSeconds(20));
        return examples.stream().map(example -> dynamicTest(example.location(), () -> checker.check(example)));
    }
}
