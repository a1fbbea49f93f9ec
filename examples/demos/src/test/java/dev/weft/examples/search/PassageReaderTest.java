package dev.weft.examples.search;

import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PassageReaderTest {
    @TempDir
    Path root;

    private Match find(String text) throws IOException {
        Files.writeString(root.resolve("a.txt"), text, UTF_16);
        return FileSearch.search(root, "weft").ofType(Match.class).first();
    }

    private String marked(String text) throws IOException {
        Passage passage = PassageReader.read(root, find(text));
        return new StringBuilder(passage.text())
                .insert(passage.end(), ']')
                .insert(passage.start(), '[')
                .toString();
    }

    @Test
    void numbersTheLinesAsTheSearchDoes() throws IOException {
        assertThat(marked("a\r\n\rb\n\tthe Weft, weft\nc\n"))
                .isEqualTo("  1  a\n  2  \n  3  b\n  4  \tthe [Weft], weft\n  5  c");
    }

    @Test
    void holdsLittleOfALargeFileAndStillHasTheHit() throws IOException {
        String filler = ("x".repeat(600) + "\n").repeat(300);
        assertThat(marked(filler + "y".repeat(9_000) + "weft\n" + filler).lines())
                .hasSize(2 * PassageReader.LINES_AROUND + 1)
                .contains("101  " + "x".repeat(PassageReader.LINE_LENGTH) + "…", "301  …" + "y".repeat(40) + "[weft]");
    }

    @Test
    void saysSoIfTheHitHasGone() throws IOException {
        Match match = find("a\nweft");
        Files.writeString(root.resolve("a.txt"), "weft\nb");
        assertThatThrownBy(() -> PassageReader.read(root, match)).hasMessageContaining("has changed");
    }
}
