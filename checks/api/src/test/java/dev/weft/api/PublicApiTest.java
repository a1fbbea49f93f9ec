package dev.weft.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.fail;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

class PublicApiTest {
    private static final Path DUMPS = Path.of("dump");
    private static final Path RELEASED = Path.of("released");

    private static final String ADVICE = """
            The public API differs from checks/api/dump:

            %s

            An addition stays for good once it is released. If you mean it, run checks/api/rewrite and commit the dump.
            A new abstract method in a type that users may implement or extend is a break: undo it.
            """;

    private static PublicApi api;

    @BeforeAll
    @Timeout(120)
    static void readApi(@TempDir Path scratch) throws IOException {
        api = PublicApi.read(scratch);
    }

    @Test
    void apiKeepsAllThatWasReleasedAndIsAsDumped() throws IOException {
        assertThat(removals(RELEASED, api.dumps()))
                .as("released API that has gone or changed, which breaks users' programs: put it back")
                .isEmpty();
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
        try (Stream<Path> folders = Files.walk(Path.of("../.."), 2)) {
            assertThat(folders.filter(folder -> Files.exists(folder.resolve("src/main/java/module-info.java"))))
                    .as("libraries, each of which must be a dependency in checks/api/pom.xml")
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

    @Test
    void releasedLineThatHasGoneIsFoundAndAnAdditionIsNot(@TempDir Path released) throws IOException {
        Files.write(released.resolve("m.txt"), List.of("class A", "    void stays()", "    void goes()"));
        Files.write(released.resolve("gone.txt"), List.of("module gone"));
        assertThat(removals(released, Map.of("m.txt", List.of("class A", "    void stays()", "    void comes()"))))
                .containsExactly("- gone.txt, gone: module gone", "- m.txt, A: void goes()");
    }

    private static List<String> removals(Path released, Map<String, List<String>> actual) throws IOException {
        List<String> differences = new ArrayList<>();
        try (Stream<Path> files = Files.list(released)) {
            for (Path file : files.sorted().toList()) {
                String name = file.getFileName().toString();
                differences.addAll(differences(name, Files.readAllLines(file), actual.getOrDefault(name, List.of())));
            }
        }
        // A property stays as long as some module reads it.
        List<String> properties = actual.values().stream()
                .flatMap(List::stream)
                .map(String::strip)
                .filter(line -> line.startsWith("property "))
                .toList();
        return differences.stream()
                .filter(line -> line.startsWith("-") && properties.stream().noneMatch(line::endsWith))
                .toList();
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
