package dev.weft.lint;

import static org.assertj.core.api.Assertions.assertThat;

import dev.weft.lint.checks.Check;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Each check has a file of wrong and right forms. It must warn on the lines that end in {@code // warns}, and on no other. */
class ChecksTest {
    @TempDir
    Path output;

    static Stream<String> checks() {
        return Check.all().stream().map(Check::name);
    }

    @ParameterizedTest
    @MethodSource("checks")
    void warnsOfTheWrongFormsAndOfNothingElse(String check) throws IOException {
        List<String> lines = casesOf(check).lines().toList();
        List<String> expected = new ArrayList<>();
        for (int i = 0; i < lines.size(); i++) {
            if (lines.get(i).endsWith("// warns")) {
                expected.add((i + 1) + ": WARNING: [weft:" + check + "]");
            }
        }

        List<String> messages =
                Javac.compile(output, List.of(), Javac.IMPORTS + casesOf(check)).messages();

        assertThat(expected).isNotEmpty();
        assertThat(messages.stream().map(message -> message.replaceFirst("(\\[weft:\\w+]).*", "$1")))
                .containsExactlyInAnyOrderElementsOf(expected);
        assertThat(messages)
                .as("what is wrong; the fix")
                .allMatch(message -> message.matches(".*] [^;]{20,}; [^;]{15,}"));
    }

    @ParameterizedTest
    @MethodSource("checks")
    void isSilencedByItsName(String check) throws IOException {
        String source =
                casesOf(check).replaceAll("(?m)^class ", "@SuppressWarnings({\"other\", \"" + check + "\"}) class ");

        assertThat(Javac.compile(output, List.of(), Javac.IMPORTS + source).messages())
                .isEmpty();
    }

    static String casesOf(String check) throws IOException {
        return Files.readString(Path.of("src/test/resources/cases", check + ".java"));
    }
}
