package dev.weft.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.fail;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

class PublicApiTest {
    private static final Path DUMPS = Path.of("dump");
    private static final String ADVICE = """
            The public API differs from api/dump:

            %s

            A line with - was removed or changed. That is a break for users: undo it.
            So is a new abstract method in a type that users may implement or extend.
            Any other line with + is an addition, and stays for good. If you mean it, run api/rewrite and commit api/dump.
            """;

    private static PublicApi api;

    @BeforeAll
    @Timeout(120)
    static void readApi(@TempDir Path scratch) throws IOException {
        api = PublicApi.read(scratch);
    }

    @Test
    void apiIsAsDumped() throws IOException {
        Set<String> files = new TreeSet<>(api.dumps().keySet());
        try (Stream<Path> committed = Files.list(DUMPS)) {
            committed
                    .map(file -> file.getFileName().toString())
                    .filter(name -> name.endsWith(".txt"))
                    .forEach(files::add);
        }
        List<String> differences = new ArrayList<>();
        for (String name : files) {
            Path file = DUMPS.resolve(name);
            List<String> actual = api.dumps().getOrDefault(name, List.of());
            if (Boolean.getBoolean("weft.api.rewrite") && !actual.isEmpty()) {
                Files.writeString(file, String.join("\n", actual) + "\n");
            }
            differences.addAll(differences(name, Files.exists(file) ? Files.readAllLines(file) : List.of(), actual));
        }
        if (!differences.isEmpty()) {
            fail(ADVICE, String.join("\n", differences));
        }
    }

    @Test
    void signaturesNameOnlyExportedTypes() {
        assertThat(api.leaks()).isEmpty();
    }

    @Test
    void everyLibraryIsChecked() throws IOException {
        try (Stream<Path> folders = Files.list(Path.of(".."))) {
            assertThat(folders.filter(folder -> Files.exists(folder.resolve("src/main/java/module-info.java"))))
                    .as("libraries, each of which must be a dependency in api/pom.xml")
                    .hasSameSizeAs(Library.ALL);
        }
    }

    @Test
    void memberThatMovesToAnotherTypeIsARemovalAndAnAddition() {
        assertThat(differences(
                        "m.txt",
                        List.of("class A", "    void stays()", "    void moves()", "", "class B"),
                        List.of("class A", "    void stays()", "", "class B", "    void moves()")))
                .containsExactly("- m.txt, A: void moves()", "+ m.txt, B: void moves()");
    }

    private static List<String> differences(String file, List<String> dumped, List<String> actual) {
        Set<String> before = facts(file, dumped);
        Set<String> after = facts(file, actual);
        return Stream.concat(
                        before.stream().filter(fact -> !after.contains(fact)).map(fact -> "- " + fact),
                        after.stream().filter(fact -> !before.contains(fact)).map(fact -> "+ " + fact))
                .toList();
    }

    /** The lines, each with the name of what it belongs to, so that it can stand alone. */
    private static Set<String> facts(String file, List<String> lines) {
        Set<String> facts = new LinkedHashSet<>();
        String owner = "";
        for (String line : lines) {
            if (line.isBlank()) {
                continue;
            }
            if (!line.startsWith(" ")) {
                owner = line.replaceFirst(".*?\\b(?:module|package|class|interface|enum|record) ([\\w.]+).*", "$1");
            }
            facts.add(file + ", " + owner + ": " + line.strip());
        }
        return facts;
    }
}
