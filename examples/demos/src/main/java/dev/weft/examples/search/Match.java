package dev.weft.examples.search;

import java.nio.file.Path;

/**
 * The first hit on a line.
 *
 * @param file the file, relative to the directory that was searched
 * @param line the line's number, from 1
 * @param text a short excerpt of the line
 * @param start where the hit starts in {@code text}
 * @param end where the hit ends in {@code text}, exclusive
 */
public record Match(Path file, long line, String text, int start, int end) implements Finding {}
