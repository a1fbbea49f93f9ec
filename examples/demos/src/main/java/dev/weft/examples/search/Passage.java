package dev.weft.examples.search;

/**
 * The numbered lines around a match.
 *
 * @param text the lines, each after its number
 * @param start where the hit starts in {@code text}
 * @param end where the hit ends in {@code text}, exclusive
 */
public record Passage(String text, int start, int end) {}
