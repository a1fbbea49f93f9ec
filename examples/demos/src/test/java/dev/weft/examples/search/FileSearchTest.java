package dev.weft.examples.search;

import static dev.weft.Coroutines.currentJob;
import static dev.weft.Coroutines.currentScope;
import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.runBlocking;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.weft.Job;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Timeout(30)
class FileSearchTest {
    private static final Path FILE = Path.of("a.txt");

    @TempDir
    Path root;

    @Test
    void findsPlainTextInAnyCaseWithAnyLineEnding() throws IOException {
        Path nested = Path.of("sub", "b.txt");
        Files.createDirectory(root.resolve("sub"));
        Files.writeString(root.resolve(nested), "axb\r\n\t A.B a.b\r\rx\ta.b\n");
        assertThat(search("a.b"))
                .containsExactly(
                        new Match(nested, 2, "A.B a.b", 0, 3),
                        new Match(nested, 4, "x a.b", 2, 5),
                        new Finding.Searched(nested));
    }

    @ParameterizedTest
    @CsvSource({
        "UTF-8, false, café €", "UTF-8, true, café €", "windows-1252, false, café €", "UTF-8, false, cafe\u0301",
        "UTF-16LE, true, café", "UTF-16BE, true, café", "UTF-32LE, true, café", "UTF-32BE, true, café",
        "UTF-16LE, false, café", "UTF-16BE, false, привет", "UTF-16LE, false, 一一一一", "UTF-16BE, false, 一一一一"
    })
    void readsEachEncoding(String charset, boolean marked, String word) throws IOException {
        String text = (marked ? "\uFEFF" : "") + word + "\n" + word;
        Files.writeString(root.resolve(FILE), text, Charset.forName(charset));
        assertThat(search(word.replace("e\u0301", "é").replace('é', 'É')))
                .containsExactly(
                        new Match(FILE, 1, word, 0, word.length()),
                        new Match(FILE, 2, word, 0, word.length()),
                        new Finding.Searched(FILE));
    }

    @Test
    void findsAHitOnceWhereverChunksAndWindowsEnd() throws IOException {
        var expected = new Match(FILE, 1, "…" + "x".repeat(40) + "né€dle" + "y".repeat(120) + "…", 41, 47);
        for (String charset : List.of("UTF-8", "windows-1252")) {
            for (int offset = LineScanner.WINDOW - 10; offset < LineScanner.WINDOW + 180; offset++) {
                String line = "x".repeat(offset) + "né€dle" + "y".repeat(9000);
                Files.writeString(root.resolve(FILE), line, Charset.forName(charset));
                assertThat(search("né€dle")).containsExactly(expected, new Finding.Searched(FILE));
            }
        }
    }

    @Test
    void anEndlessLineIsStreamedAndCanBeCancelled() {
        var found = new ArrayList<Match>();
        var endless = new InputStream() {
            @Override
            public int read() {
                return 'a';
            }
        };
        runBlocking(() -> {
            launch(() -> new LineScanner(FILE, LineScanner.Needle.of("a"), match -> {
                        found.add(match);
                        currentJob().cancel();
                    })
                    .scan(TextDecoder.open(endless)));
        });
        assertThat(found).containsExactly(new Match(FILE, 1, "a".repeat(121) + "…", 0, 1));
    }

    @Test
    void aFileThatGrowsAfterItsEndStaysEnded() throws IOException {
        var growing = new ByteArrayInputStream("a".repeat(TextDecoder.CHUNK - 1).getBytes(UTF_8));
        var text = TextDecoder.open(growing);
        assertThat(text.next().remaining()).isEqualTo(TextDecoder.CHUNK - 1);
        growing.reset();
        assertThat(text.next().remaining()).isZero();
    }

    @Test
    void aStrayZeroDoesNotHideAText() throws IOException {
        Files.writeString(root.resolve(FILE), "one two three\0\nfour five\n");
        assertThat(search("five")).containsExactly(new Match(FILE, 2, "four five", 5, 9), new Finding.Searched(FILE));
    }

    @Test
    void skipsBinaryFiles() throws IOException {
        var noise = new byte[50_000];
        new Random(1).nextBytes(noise);
        Files.write(root.resolve("noise"), noise);
        Files.writeString(root.resolve("program"), "\177ELF\2\1\0\0\0\0 e");
        assertThat(search("e")).isEmpty();
    }

    @Test
    @DisabledOnOs(OS.WINDOWS)
    void doesNotFollowLinks() throws IOException {
        Files.createSymbolicLink(root.resolve("link"), Files.writeString(root.resolve(FILE), "x"));
        Files.createSymbolicLink(root.resolve("loop"), root);
        assertThat(search("x")).containsExactly(new Match(FILE, 1, "x", 0, 1), new Finding.Searched(FILE));
    }

    @Test
    void aFileThatVanishesIsReportedAndTheSearchGoesOn() throws IOException {
        for (int number = 1000; number < 1300; number++) {
            Files.writeString(root.resolve(number + ".txt"), "x");
        }
        List<Finding> findings = runBlocking(() -> FileSearch.search(root, "x")
                .onEach(_ -> Files.deleteIfExists(root.resolve("1298.txt")))
                .toList());
        var results = Results.NONE.plus(findings);
        assertThat(results.status()).isEqualTo("299 matches in 299 files (1 unreadable)");
        assertThat(results.error()).isEqualTo("Could not read 1298.txt: no such file or directory");
    }

    @Test
    void aMissingDirectoryIsNamedInTheModelsError() throws IOException {
        Files.delete(root);
        runBlocking(() -> {
            var model = new SearchModel(root, currentScope());
            model.setQuery("x");
            assertThat(model.flowForError().first(error -> error != null))
                    .isEqualTo("Could not search " + root + ": no such file or directory");
            currentJob().children().forEach(Job::cancel);
        });
    }

    private List<Finding> search(String query) {
        return runBlocking(() -> FileSearch.search(root, query).toList());
    }
}
