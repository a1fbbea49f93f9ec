package dev.weft.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** A Markdown file with a place for the table, between two markers. */
record Page(Path file) {
    private static final String START = "<!-- bench:start -->";
    private static final String END = "<!-- bench:end -->";

    /** Returns the page's text with {@code table} between the markers. */
    String with(String table) throws IOException {
        String text = Files.readString(file);
        int start = text.indexOf(START);
        int end = text.indexOf(END);
        if (start < 0 || end < start) {
            throw new IllegalArgumentException(file + " has no place for the table: add " + START + " and " + END);
        }
        return text.substring(0, start) + START + "\n\n" + table + "\n" + text.substring(end);
    }

    void publish(String table) throws IOException {
        Files.writeString(file, with(table));
    }
}
