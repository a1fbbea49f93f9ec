package dev.weft.jdbc;

import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What the text of a statement says about it. */
final class Sql {
    private static final Pattern FIRST_WORD =
            Pattern.compile("(?:\\s|\\(|--[^\\n]*+|/\\*.*?\\*/)*+(\\w*+)", Pattern.DOTALL);

    private static final String[] WRITING = {"insert", "update", "delete", "merge"};

    private Sql() {}

    /** Whether it only reads. A function that it calls could still write; nothing in the text says so. */
    static boolean isQuery(String sql) {
        Matcher start = FIRST_WORD.matcher(sql);
        return start.lookingAt()
                && switch (start.group(1).toLowerCase(Locale.ROOT)) {
                    case "values", "table", "show" -> true;
                    case "select", "with" -> !hasWriteInside(sql);
                    default -> false;
                };
    }

    /** As in {@code with moved as (delete …)}, but not in {@code for update}. */
    private static boolean hasWriteInside(String sql) {
        boolean afterParenthesis = false;
        for (int i = 0; i < sql.length(); i++) {
            char next = sql.charAt(i);
            if (next > ' ') {
                if (afterParenthesis && beginsWrite(sql, i)) {
                    return true;
                }
                afterParenthesis = next == '(' || next == ')';
            }
        }
        return false;
    }

    private static boolean beginsWrite(String sql, int start) {
        for (String word : WRITING) {
            int end = start + word.length();
            if (sql.regionMatches(true, start, word, 0, word.length())
                    && end < sql.length()
                    && sql.charAt(end) <= ' ') {
                return true;
            }
        }
        return false;
    }
}
