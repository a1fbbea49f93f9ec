package dev.weft.internal.ui;

import dev.weft.internal.ui.TextWidget.Selection;

/** The one replacement that turns a text into another, keeping their common start and end. */
final class TextChange {
    private final String before;
    private final String after;
    private final int start;

    /** The length of the common end. */
    private final int tail;

    TextChange(String before, String after) {
        this.before = before;
        this.after = after;
        int most = Math.min(before.length(), after.length());
        int same = 0;
        while (same < most && before.charAt(same) == after.charAt(same)) {
            same++;
        }
        start = same > 0 && Character.isHighSurrogate(before.charAt(same - 1)) ? same - 1 : same;
        same = 0;
        while (same < most - start
                && before.charAt(before.length() - 1 - same) == after.charAt(after.length() - 1 - same)) {
            same++;
        }
        tail = same > 0 && Character.isLowSurrogate(before.charAt(before.length() - same)) ? same - 1 : same;
    }

    /** Whether the texts differ only in case, spacing and punctuation. */
    static boolean differOnlyInForm(String one, String other) {
        return lettersAndDigits(one).equalsIgnoreCase(lettersAndDigits(other));
    }

    private static String lettersAndDigits(String text) {
        var kept = new StringBuilder();
        text.codePoints().filter(Character::isLetterOrDigit).forEach(kept::appendCodePoint);
        return kept.toString();
    }

    void applyTo(TextWidget widget, boolean isCorrection) {
        widget.replace(start, before.length() - tail, after.substring(start, after.length() - tail), isCorrection);
    }

    Selection map(Selection selection) {
        return new Selection(map(selection.anchor()), map(selection.caret()));
    }

    private int map(int position) {
        if (position >= before.length()) {
            return after.length();
        }
        if (position <= start) {
            return position;
        }
        if (position >= before.length() - tail) {
            return position + after.length() - before.length();
        }
        // A formatter moves separators about, so the place is behind the same number of letters and digits.
        int end = after.length() - tail;
        int mapped = start;
        for (int at = start; at < position; at = before.offsetByCodePoints(at, 1)) {
            boolean counts = Character.isLetterOrDigit(before.codePointAt(at));
            while (counts && mapped < end && !Character.isLetterOrDigit(after.codePointAt(mapped))) {
                mapped = after.offsetByCodePoints(mapped, 1);
            }
            if (mapped < end && counts == Character.isLetterOrDigit(after.codePointAt(mapped))) {
                mapped = after.offsetByCodePoints(mapped, 1);
            }
        }
        return mapped;
    }
}
