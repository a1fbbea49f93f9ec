package dev.weft.lint;

import static org.assertj.core.api.Assertions.assertThat;

import dev.weft.lint.checks.Check;
import java.io.IOException;
import java.lang.classfile.ClassFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The plugin fits into any build, and breaks none. */
class WeftLintTest {
    private static final String MISTAKE = "class %s { Object scope = dev.weft.CoroutineScope.global(); }\n";

    @TempDir
    Path output;

    @Test
    void aWarningFailsOnlyABuildThatAsksForIt() {
        assertThat(Javac.compile(output, List.of("-proc:none"), MISTAKE.formatted("A")))
                .matches(Javac::succeeded)
                .matches(result -> result.messages().size() == 1);
        assertThat(Javac.compile(output, List.of("-Werror"), MISTAKE.formatted("A"))
                        .succeeded())
                .isFalse();
    }

    @Test
    void checksEachClassOfAFileOnce() {
        String source = MISTAKE.formatted("A extends C") + MISTAKE.formatted("B") + MISTAKE.formatted("C");

        for (String policy : List.of("todo", "file", "simple")) {
            assertThat(Javac.compile(
                                    output,
                                    List.of("-XDcompilePolicy=" + (policy.equals("simple") ? "" : "by") + policy),
                                    source)
                            .diagnostics())
                    .extracting(diagnostic -> diagnostic.getLineNumber())
                    .containsExactlyInAnyOrder(1L, 2L, 3L);
        }
    }

    @Test
    void checksACompactSourceFile() {
        assertThat(Javac.compile(output, List.of(), "void main() { dev.weft.flow.Flow.of(1); }")
                        .messages())
                .singleElement()
                .asString()
                .startsWith("1: WARNING: [weft:UnusedResult]");
    }

    @Test
    void suppressionOnAMethodOrAVariableSilencesOnlyThatWarningThere() {
        String source = Javac.IMPORTS + """
                class A {
                    @SuppressWarnings("GlobalScope") Object field = CoroutineScope.global();
                    @SuppressWarnings("GlobalScope") void method() { CoroutineScope.global().async(() -> 1); }
                    void local() {
                        @SuppressWarnings("GlobalScope") var scope = CoroutineScope.global();
                        var other = CoroutineScope.global();
                    }
                }
                """;

        assertThat(Javac.compile(output, List.of(), source).messages())
                .extracting(message -> message.replaceFirst("].*", ""))
                .containsExactly("3: WARNING: [weft:UnusedResult", "6: WARNING: [weft:GlobalScope");
    }

    @Test
    void saysNothingWithoutWeft() {
        var result = Javac.compile(
                output,
                List.of("-Werror", "-cp", "target/classes"),
                "/* module-info */ module plain {}",
                "package plain; class A { void run() throws Exception { try { Thread.sleep(1); } catch (Throwable t) {} } }");

        assertThat(result.messages()).isEmpty();
        assertThat(result.succeeded()).isTrue();
    }

    @Test
    @Timeout(120)
    void addsNoFaultOfItsOwnToCodeWithErrors() throws IOException {
        var random = new Random(Long.getLong("weft.seed", 1));
        int failed = 0;
        for (Check check : Check.all()) {
            for (int round = 0; round < 6; round++) {
                var words =
                        new ArrayList<>(List.of(ChecksTest.casesOf(check.name()).split("\\b", -1)));
                for (int edits = 0; edits < 3; edits++) {
                    int place = random.nextInt(words.size());
                    while (!words.get(place).matches("[a-z]+[A-Z]\\w*|launch|delay|send|[A-Z]\\w+")) {
                        place = random.nextInt(words.size());
                    }
                    words.set(place, random.nextBoolean() ? "missing" : "toString");
                }
                var result = Javac.compile(output, List.of(), Javac.IMPORTS + String.join("", words));
                assertThat(result.messages()).noneMatch(message -> message.contains("[weft]"));
                failed += result.succeeded() ? 0 : 1;
            }
        }
        assertThat(failed).isGreaterThan(40);
    }

    @Test
    void aFaultOfItsOwnIsOneNoteAndTheOtherChecksGoOn() {
        Check broken = (_, _) -> {
            throw new StackOverflowError("planted");
        };
        List<String> checked = new ArrayList<>();
        Check next = (_, _) -> checked.add("checked");
        String source = "class %s { void run() { dev.weft.Coroutines.delay(1); } }";

        var result = Javac.compile(
                output,
                List.of("-Werror"),
                task -> task.addTaskListener(new Linter(task, () -> List.of(broken, next))),
                source.formatted("A"),
                source.formatted("B"));

        assertThat(result.succeeded()).isTrue();
        assertThat(result.messages()).singleElement().asString().contains("NOTE", "planted");
        assertThat(checked).hasSize(2);
        assertThat(output.resolve("B.class")).exists();
    }

    @Test
    void loadsIntoTheJavacOfJdk17() throws IOException {
        byte[] plugin = Files.readAllBytes(Path.of("target/classes/dev/weft/lint/WeftLint.class"));

        assertThat(ClassFile.of().parse(plugin).majorVersion()).isEqualTo(ClassFile.JAVA_17_VERSION);
    }
}
