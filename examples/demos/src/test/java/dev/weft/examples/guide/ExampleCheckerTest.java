package dev.weft.examples.guide;

import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ExampleCheckerTest {
    private static final String HELLO = "void main() { IO.println(\"hello\"); }";

    @TempDir
    Path directory;

    private Duration timeLimit = Duration.ofSeconds(20);

    @Test
    void staleOutputFails() {
        assertThatThrownBy(() -> check(block("java", HELLO) + block("output", "goodbye")))
                .hasMessageContainingAll("page.md:1", "hello", "goodbye");
    }

    @Test
    void missingOutputFails() {
        assertThatThrownBy(() -> check(block("java", HELLO))).hasMessageContaining("needs an output block");
    }

    @Test
    void outputThatNothingChecksFails() {
        assertThatThrownBy(() -> check(block("output", "hello"))).hasMessageContaining("follows no java block");
        assertThatThrownBy(() -> check(block("java fragment", HELLO) + block("output", "hello")))
                .hasMessageContaining("is never run");
    }

    @Test
    void misspelledMarkerFails() {
        assertThatThrownBy(() -> check(block("java compileonly", HELLO))).hasMessageContaining("unknown marker");
    }

    @Test
    void compileErrorNamesItsLineAndSparesOtherExamples() throws IOException {
        var page =
                block("java", HELLO) + block("output", "hello") + block("java compile-only", "void main() { no(); }");
        List<Example> examples = Example.allIn("page.md", page);
        var checker = new ExampleChecker(examples, directory, timeLimit);

        assertThatCode(() -> checker.check(examples.getFirst())).doesNotThrowAnyException();
        assertThatThrownBy(() -> checker.check(examples.getLast())).hasMessageStartingWith("page.md:8: cannot find");
    }

    @Test
    void fragmentsAreNotCompiledAndCompileOnlyBlocksAreNotRun() {
        var page = block("java fragment", "...") + block("java compile-only", "void main() { throw new Error(); }");
        assertThatCode(() -> check(page)).doesNotThrowAnyException();
    }

    @Test
    void failureOnAnotherThreadFails() {
        var source =
                "void main() throws Exception { Thread.startVirtualThread(() -> { throw new Error(\"lost\"); }).join(); }";
        assertThatThrownBy(() -> check(block("java", source) + "```output\n```\n"))
                .hasMessageContainingAll("uncaught", "lost");
    }

    @Test
    void exampleThatHangsFails() {
        timeLimit = Duration.ofMillis(50);
        var source = "void main() throws Exception { new CountDownLatch(1).await(); }";
        assertThatThrownBy(() -> check(block("java", source) + block("output", "never")))
                .hasMessageContaining("timed out");
    }

    @Test
    void examplesWithAMainClassUseTheProcessorAndKeepTheirTypesApart() {
        var source = """
                import dev.weft.viewmodel.*;
                interface Note extends ViewModel { @Published String NAME(); }
                class Main {
                    void main() { IO.println(new BaseNoteImpl("NAME", new dev.weft.streams.CancellableManager()).NAME()); }
                }""";
        var page = block("java", source.replace("NAME", "title"))
                + block("output", "title")
                + block("java", source.replace("NAME", "body"))
                + block("output", "body");
        assertThatCode(() -> check(page)).doesNotThrowAnyException();
    }

    private void check(String page) throws IOException {
        var examples = Example.allIn("page.md", page);
        examples.forEach(new ExampleChecker(examples, directory, timeLimit)::check);
    }

    private static String block(String info, String text) {
        return "```" + info + "\n" + text + "\n```\n";
    }
}
