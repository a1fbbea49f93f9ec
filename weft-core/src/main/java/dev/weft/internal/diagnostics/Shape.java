package dev.weft.internal.diagnostics;

/** Hashes of 64 bits, by which a dump tells equal subtrees without keeping them. */
final class Shape {
    private static final long MULTIPLIER = 0x9E3779B97F4A7C15L;

    private Shape() {}

    static long mix(long shape, long part) {
        long mixed = (shape ^ part) * MULTIPLIER + 1;
        return mixed ^ (mixed >>> 29);
    }

    static long ofText(String text) {
        long shape = 1;
        for (int i = 0; i < text.length(); i++) {
            shape = mix(shape, text.charAt(i));
        }
        return shape;
    }

    /** Equal for texts that differ only in their numbers, such as ids, and in the unit of a time. */
    static long ofWords(String text) {
        long shape = 1;
        for (int i = 0; i < text.length(); i++) {
            char next = text.charAt(i);
            boolean isMilli = next == 'm' && text.startsWith(" ms ", i - 1);
            if (!Character.isDigit(next) && next != '.' && !isMilli) {
                shape = mix(shape, next);
            }
        }
        return shape;
    }
}
