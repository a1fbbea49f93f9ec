package dev.weft.examples.search;

import static dev.weft.Coroutines.yieldNow;
import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Locale;

/** Reads the lines around a match. However large the file, it holds only those, and of a long one only the start. */
final class PassageReader {
    static final int LINES_AROUND = 200;
    static final int LINE_LENGTH = 500;

    private final Match match;
    private final String numbering;
    private final StringBuilder passage = new StringBuilder();
    private final StringBuilder line = new StringBuilder();
    private long number = 1;
    private int hitStart = -1;

    private PassageReader(Match match) {
        this.match = match;
        this.numbering = "%" + Long.toString(match.line() + LINES_AROUND).length() + "d  ";
    }

    static Passage read(Path root, Match match) throws IOException {
        Path file = root.resolve(match.file());
        var reader = new PassageReader(match);
        if (Files.readAttributes(file, BasicFileAttributes.class, NOFOLLOW_LINKS)
                .isRegularFile()) {
            try (var bytes = Files.newInputStream(file, NOFOLLOW_LINKS)) {
                if (TextDecoder.open(bytes) instanceof TextDecoder text) {
                    reader.scan(text);
                }
            }
        }
        if (reader.hitStart < 0) {
            throw new IOException("it has changed since the search");
        }
        return new Passage(reader.passage.toString(), reader.hitStart, reader.hitStart + match.end() - match.start());
    }

    private void scan(TextDecoder text) throws IOException {
        char previous = 0;
        for (var chunk = text.next(); chunk.hasRemaining(); chunk = text.next()) {
            while (chunk.hasRemaining()) {
                char next = chunk.get();
                if (next != '\n' && next != '\r') {
                    if (line.length() <= LINE_LENGTH) {
                        line.append(next != '\t' && Character.isISOControl(next) ? ' ' : next);
                    }
                } else if (next == '\r' || previous != '\r') {
                    endLine();
                    if (number > match.line() + LINES_AROUND) {
                        return;
                    }
                }
                previous = next;
            }
            yieldNow();
        }
        if (!line.isEmpty()) {
            endLine();
        }
    }

    private void endLine() {
        if (number >= match.line() - LINES_AROUND) {
            passage.append(passage.isEmpty() ? "" : "\n").append(String.format(Locale.ROOT, numbering, number));
            boolean cut = line.length() > LINE_LENGTH;
            String shown = cut ? line.substring(0, LINE_LENGTH) + "…" : line.toString();
            if (number == match.line()) {
                int column = shown.replace('\t', ' ').indexOf(match.text().substring(match.start(), match.end()));
                if (column < 0 && cut) {
                    shown = match.text();
                    column = match.start();
                }
                hitStart = column < 0 ? -1 : passage.length() + column;
            }
            passage.append(shown);
        }
        line.setLength(0);
        number++;
    }
}
