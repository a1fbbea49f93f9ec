package dev.weft.examples.search;

import static dev.weft.Coroutines.yieldNow;
import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Finds the first hit on each line of one file. Of a long line it holds only a sliding window. */
final class LineScanner {
    static final int WINDOW = 8 * 1024;
    private static final int BEFORE = 40;
    private static final int AFTER = 120;
    private static final Pattern CONTROL = Pattern.compile("\\p{Cc}");

    /** The text to find, in any case and with its accents composed or not. No hit is longer than {@code maxLength}. */
    record Needle(Pattern pattern, int maxLength) {
        static Needle of(String query) {
            String composed = Normalizer.normalize(query, Normalizer.Form.NFC);
            String decomposed = Normalizer.normalize(query, Normalizer.Form.NFD);
            String anyForm = Stream.of(query, composed, decomposed)
                    .distinct()
                    .map(Pattern::quote)
                    .collect(joining("|"));
            return new Needle(
                    Pattern.compile(anyForm, Pattern.CASE_INSENSITIVE | Pattern.UNICODE_CASE), decomposed.length());
        }
    }

    private final Path file;
    private final Consumer<Match> found;
    private final StringBuilder window = new StringBuilder();
    private final Matcher matcher;

    /** What a slide keeps: room for a whole hit, and for more than an excerpt shows on either side. */
    private final int overlap;

    private long line = 1;
    private boolean reported;

    LineScanner(Path file, Needle needle, Consumer<Match> found) {
        this.file = file;
        this.found = found;
        this.matcher = needle.pattern().matcher(window);
        this.overlap = BEFORE + needle.maxLength() + AFTER + 2;
    }

    void scan(TextDecoder text) throws IOException {
        char previous = 0;
        for (var chunk = text.next(); chunk.hasRemaining(); chunk = text.next()) {
            while (chunk.hasRemaining()) {
                char next = chunk.get();
                if (next != '\n' && next != '\r') {
                    append(next);
                } else if (next == '\r' || previous != '\r') {
                    endLine();
                }
                previous = next;
            }
            yieldNow(); // a huge file can be cancelled here, and lets the others have their turn
        }
        endLine();
    }

    private void append(char next) {
        window.append(next);
        if (window.length() == WINDOW + overlap) {
            reportHitEndingBy(window.length() - AFTER - 1);
            window.delete(0, WINDOW);
        }
    }

    private void endLine() {
        reportHitEndingBy(window.length());
        window.setLength(0);
        reported = false;
        line++;
    }

    private void reportHitEndingBy(int limit) {
        if (!reported && matcher.reset().find() && matcher.end() <= limit) {
            reported = true;
            found.accept(excerpt(matcher.start(), matcher.end()));
        }
    }

    private Match excerpt(int start, int end) {
        int from = boundary(Math.max(0, start - BEFORE));
        int to = boundary(Math.min(window.length(), end + AFTER));
        String before = (from > 0 ? "…" : "") + window.substring(from, start).stripLeading();
        String text = before + window.substring(start, to) + (to < window.length() ? "…" : "");
        return new Match(
                file, line, CONTROL.matcher(text).replaceAll(" "), before.length(), before.length() + end - start);
    }

    /** Moves an index out of the middle of a surrogate pair. */
    private int boundary(int index) {
        return index < window.length() && Character.isLowSurrogate(window.charAt(index)) ? index + 1 : index;
    }
}
